// What the modes say of a clause's variables, at the place where one of them is needed.
import { variablesOf } from '../../lf/generalise.js';
import type { Variable } from '../../lf/term.js';
import type { Setting } from './setting.js';
import { variablesIn, type WrittenClause } from '../../authoring/typed-clause.js';

export interface Flow {
  /** What the head's inputs or any premise's outputs determine. */
  readonly determined: ReadonlySet<Variable>;
  /** Those of them that are ground by the time that the hole is needed. */
  readonly ground: ReadonlySet<Variable>;
  /** Those of the ground ones that a premise returned, and that nothing uses yet. */
  readonly unused: ReadonlySet<Variable>;
}

/** Without modes, all that has a name is given. */
export function flowTo(clause: WrittenClause, hole: readonly Variable[], { modes, premiseModes }: Setting): Flow {
  if (modes === undefined || clause.value) {
    const types = clause.variables.map(({ type }) => type);
    const given = new Set([...clause.variables, ...variablesOf(types)]);
    return { determined: given, ground: given, unused: new Set() };
  }
  const determined = new Set(variablesIn(clause.head, modes, 'input'));
  const unused = new Set<Variable>();
  let ground: Set<Variable> | undefined;
  for (const [at, premise] of clause.premises.entries()) {
    const own = premiseModes[at];
    const inputs = variablesIn(premise, own, 'input');
    if (inputs.some((input) => hole.includes(input) && !determined.has(input))) ground ??= new Set(determined);
    for (const input of inputs) unused.delete(input);
    for (const output of variablesIn(premise, own, 'output')) {
      if (determined.has(output) || inputs.includes(output)) continue;
      determined.add(output);
      if (ground === undefined) unused.add(output);
    }
  }
  return { determined, ground: ground ?? determined, unused };
}
