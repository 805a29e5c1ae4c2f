// The search for the clauses that finish a proof. It runs only once the user has chosen the action.
import { CodeActionKind } from 'vscode-languageserver';
import { layOutParts } from '../../layout.js';
import type { Action, ActionProvider } from './provider.js';

export const prove: ActionProvider = {
  kinds: [CodeActionKind.QuickFix],
  async actions(inquiry, { at, wants }) {
    const { title } = (wants(CodeActionKind.QuickFix) && (await inquiry.tryAsking('provable', at))) || {};
    if (title === undefined) return [];
    const action: Action = {
      title,
      kind: CodeActionKind.QuickFix,
      async run(running) {
        const { choices, note, counterexample = [] } = await running.ask('prove', at);
        const choice = choices.at(0);
        const message = [choice?.title, note, ...layOutParts(counterexample)].filter(Boolean).join('\n');
        return { message, isWarning: note !== undefined, edits: choice?.edits ?? [] };
      },
    };
    return [action];
  },
};
