// The directives of a family that has no claim, and the premises that an unfinished clause could add.
import { CodeActionKind } from 'vscode-languageserver';
import type { ActionProvider } from './provider.js';

const kind = CodeActionKind.RefactorRewrite;
const MAX_PREMISES = 5;

export const goals: ActionProvider = {
  kinds: [kind],
  async actions(inquiry, { at, isAutomatic, wants }) {
    if (isAutomatic || !wants(kind)) return [];
    const { subject, premises = [] } = (await inquiry.tryAsking('goal', { ...at, query: false })) ?? {};
    const answers = subject === 'unclaimed' || subject === 'claimed' ? [await inquiry.tryAsking('directives', at)] : [];
    const count = subject === 'unfinished' ? Math.min(premises.at(-1)?.[1] ?? 0, MAX_PREMISES) : 0;
    for (let number = 1; number <= count; number++) answers.push(await inquiry.tryAsking('premise', { ...at, number }));
    return answers.flatMap((answer) => answer?.choices.map(({ title, edits }) => ({ title, kind, edits })) ?? []);
  },
};
