// What a well-typed clause is given and what it owes, premise by premise. The commands and the clause search all go by
// it. Only check/clause/flow.ts differs, since it must follow text that has no terms, and must invent no hole.
import { variablesOf } from '../lf/generalise.js';
import type { Mode } from '../lf/mode.js';
import type { Constant, ConstantRoot, Variable } from '../lf/term.js';

interface Step {
  /** All that the premise's inputs hold. */
  readonly inputs: readonly Variable[];
  /** The inputs that nothing before the premise determines. */
  readonly owed: readonly Variable[];
  /** What the premise is the first to determine. */
  readonly results: readonly Variable[];
}

interface Dataflow {
  /** What the head's inputs hold. */
  readonly given: readonly Variable[];
  readonly steps: readonly Step[];
  /** The given variables, and the results of all steps. */
  readonly determined: ReadonlySet<Variable>;
}

/** Lists the variables of the arguments on one side of an atom, with the variables of their types. */
export function variablesOn({ args }: ConstantRoot, modes: readonly Mode[], side: 'input' | 'output'): Variable[] {
  return variablesOf(args.filter((_, position) => modes[position] === side));
}

/** `premises` are in the order of search. A family without modes takes nothing and gives nothing. */
export function dataflowOf(
  head: ConstantRoot,
  premises: readonly ConstantRoot[],
  modesOf: (family: Constant) => readonly Mode[] | undefined,
): Dataflow {
  const on = (atom: ConstantRoot, side: 'input' | 'output'): Variable[] =>
    variablesOn(atom, modesOf(atom.head) ?? [], side);
  const given = on(head, 'input');
  const determined = new Set(given);
  const steps = premises.map((premise) => {
    const inputs = on(premise, 'input');
    const owed = inputs.filter((input) => !determined.has(input));
    const results = on(premise, 'output').filter((output) => !determined.has(output) && !inputs.includes(output));
    for (const result of results) determined.add(result);
    return { inputs, owed, results };
  });
  return { given, steps, determined };
}
