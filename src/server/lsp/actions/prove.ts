// The search for the clauses that finish a proof. It runs only once the user has chosen the action.
import { CodeActionKind } from 'vscode-languageserver';
import { layOutParts } from '../../problem-text.js';
import type { Methods } from '../../protocol.js';
import type { Action, ActionProvider, Conclusion } from './provider.js';

export function conclusionOf({ choices, note, counterexample = [] }: Methods['prove']['result']): Conclusion {
  const choice = choices.at(0);
  const message = [choice?.title, note, ...layOutParts(counterexample)].filter(Boolean).join('\n');
  return { message, isWarning: note !== undefined, edits: choice?.edits ?? [] };
}

export const prove: ActionProvider = {
  kinds: [CodeActionKind.QuickFix],
  async actions(inquiry, { at, wants }) {
    const { title } = (wants(CodeActionKind.QuickFix) && (await inquiry.tryAsking('provable', at))) || {};
    if (title === undefined) return [];
    const action: Action = {
      title,
      kind: CodeActionKind.QuickFix,
      run: async (running) => conclusionOf(await running.ask('prove', at)),
    };
    return [action];
  },
};
