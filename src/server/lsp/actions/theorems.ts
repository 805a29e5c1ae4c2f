// The move of a theorem that is declared later.
import { CodeActionKind } from 'vscode-languageserver';
import { unasked } from '../../../project/workspace.js';
import type { ActionProvider } from './provider.js';

const kind = CodeActionKind.QuickFix;

export const theorems: ActionProvider = {
  kinds: [kind],
  async actions(inquiry, { at, isAutomatic }) {
    const answer = await inquiry.tryAsking('moveUp', isAutomatic ? unasked(at) : at);
    return answer?.choices.map(({ title, edits }) => ({ title, kind, edits })) ?? [];
  },
};
