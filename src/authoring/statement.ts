// The words in which a moded family is read as a theorem. The panel, the pages and the audit each spell its terms.
import { append } from '../lf/lists.js';
import type { Mode } from '../lf/mode.js';

/** An argument is a variable, whose `type` is spelled, or a fact, which needs no name. A family may have no modes. */
export type StatedArgument<V, F> = { readonly mode: Mode | undefined } & ({ variable: V; type: string } | { fact: F });

/** A line has one fact, or variables that are grouped by their spelled types. */
type StatedLine<V, F> = { words: string } & ({ groups: Map<string, V[]> } | { fact: F });

/** Returns lines such as "for all N", "if even N" and "then odd (s N)". */
export function inWords<V, F>(args: readonly StatedArgument<V, F>[]): StatedLine<V, F>[] {
  const sideOf = (mode: Mode | undefined): { groups: Map<string, V[]>; facts: F[] } => {
    const [groups, facts] = [new Map<string, V[]>(), [] as F[]];
    for (const argument of args.filter((each) => each.mode === mode)) {
      if ('fact' in argument) facts.push(argument.fact);
      else append(groups, argument.type, argument.variable);
    }
    return { groups, facts };
  };
  const variables = (words: string, { groups }: typeof inputs): StatedLine<V, F>[] =>
    groups.size > 0 ? [{ words, groups }] : [];
  const facts = (words: string, side: typeof inputs): StatedLine<V, F>[] =>
    side.facts.map((fact, at) => ({ words: at === 0 ? words : 'and', fact }));
  const [inputs, outputs] = [sideOf('input'), sideOf('output')];
  const then = inputs.facts.length > 0;
  return [
    ...variables('relates', sideOf(undefined)),
    ...variables('for all', inputs),
    ...facts('if', inputs),
    ...variables(outputs.facts.length === 0 ? 'there is' : then ? 'then for some' : 'for some', outputs),
    ...facts(then && outputs.groups.size === 0 ? 'then' : 'we have', outputs),
    ...variables('for any', sideOf('ignored')),
  ];
}
