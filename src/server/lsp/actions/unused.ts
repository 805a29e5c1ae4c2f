// The removal of a premise or a clause that its proof does not need.
import { CodeActionKind } from 'vscode-languageserver';
import { unasked } from '../../../project/workspace.js';
import type { ActionProvider } from './provider.js';

const kind = CodeActionKind.QuickFix;

export const unused: ActionProvider = {
  kinds: [kind],
  async actions(inquiry, { at, diagnostics, isAutomatic }) {
    if (isAutomatic && !diagnostics.some(({ code }) => String(code).startsWith('unused-'))) return [];
    const answer = await inquiry.tryAsking('removeUnused', unasked(at));
    return answer?.choices.map(({ title, edits }) => ({ title, kind, edits })) ?? [];
  },
};
