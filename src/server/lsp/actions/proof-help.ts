// The missing cases, the terms for a hole, and the split of a variable.
import { CodeActionKind } from 'vscode-languageserver';
import { unasked } from '../../../project/workspace.js';
import type { Action, ActionProvider } from './provider.js';

const KINDS = [
  ['missingCases', CodeActionKind.QuickFix],
  ['fill', CodeActionKind.QuickFix],
  ['split', CodeActionKind.RefactorRewrite],
] as const;

export const proofHelp: ActionProvider = {
  kinds: KINDS.map(([, kind]) => kind),
  async actions(inquiry, { at, isAutomatic, wants }) {
    const actions: Action[] = [];
    for (const [method, kind] of KINDS) {
      if (!wants(kind) || (method === 'fill' && isAutomatic)) continue;
      const { choices = [], note } = (await inquiry.tryAsking(method, isAutomatic ? unasked(at) : at)) ?? {};
      for (const { title, edits } of choices)
        actions.push({
          title: `${method === 'fill' ? 'Fill with ' : ''}${title}${note ? ` (${note})` : ''}`,
          kind,
          edits,
        });
    }
    return actions;
  },
};
