// One clause for each way that one of its variables can begin.
import { rewrite } from '../../authoring/rewrite.js';
import { variablesIn, type WrittenClause } from '../../authoring/typed-clause.js';
import type { Occurrence } from '../../elaborate/exact.js';
import { Splitter } from '../../judgments/coverage/split.js';
import { requireNoAliases } from '../../judgments/preconditions.js';
import { variablesOf } from '../../lf/generalise.js';
import { familyOf, whnf } from '../../lf/normalise.js';
import { free, Tag, type Constant, type Term, type Variable } from '../../lf/term.js';
import type { Edit } from '../../project/draft.js';
import { reject, type MissingCase } from '../../syntax/diagnostic.js';
import { Fit } from '../../writing/reading.js';
import { instancesIn, showCase } from '../../writing/show-case.js';
import { forEachWritable } from '../../writing/writable.js';
import type { Setting } from './setting.js';

interface SplitCase {
  /** Absent where the variable is one of its own arguments. */
  readonly constructor: Constant | undefined;
  readonly replacements: readonly Edit[];
}

interface Split {
  readonly cases: SplitCase[];
  readonly inBlocks: MissingCase[];
}

function headOf(term: Term): Constant | Variable | undefined {
  for (term = whnf(term); term.tag === Tag.Lambda;) term = whnf(term.body);
  return term.tag === Tag.Constant || term.tag === Tag.Free ? term.head : undefined;
}

function isConstant(head: Constant | Variable | undefined): head is Constant {
  return head !== undefined && 'role' in head;
}

/** A variable that a premise returns can be split too, if that leaves one case: it is then an inversion. */
export function splitClause(clause: WrittenClause, target: Occurrence, setting: Setting): Split {
  const { modes, premiseModes, world, habits } = setting;
  const { check, unifier, head } = clause;
  const written = clause.textOf(target.span);
  const refuse = (message: string): never => reject('directive', target.span, message);
  for (const variable of clause.variables) clause.loosen(variable);
  const variable = headOf(target.term);
  if (variable === undefined || isConstant(variable)) return refuse('The types already say what this is: fill it');
  const isInput = (modes ? variablesIn(head, modes, 'input') : variablesOf([head])).includes(variable);
  const isReturned = clause.premises.some((premise, at) =>
    variablesIn(premise, premiseModes[at], 'output').includes(variable),
  );
  if (!isInput && !isReturned) refuse(`${written} is not an input of the clause's head: fill it, or split an input`);
  requireNoAliases(check.theory, familyOf(variable.type));

  const split: Split = { cases: [], inBlocks: [] };

  const addCase = (): void => {
    const found = headOf(free(variable));
    const constructor = isConstant(found) ? found : undefined;
    const { result, fit } = rewrite(clause, { habits, modes, target, isNamed: () => true });
    if (fit === Fit.IllTyped)
      refuse(`The case of ${constructor?.name ?? 'a variable'} cannot be written here so that it type-checks`);
    split.cases.push({ constructor, replacements: result });
  };
  const isDecided = new Splitter(check.theory, unifier, world).forEachCase(variable, () => {
    if (instancesIn(free(variable)).length > 0) split.inBlocks.push(showCase(check, head));
    else forEachWritable(check.theory, unifier, free(variable), addCase);
    return true;
  });
  if (familyOf(variable.type).solver)
    refuse(`${written} ranges over a constraint domain, whose values cannot be listed`);
  if (!isDecided)
    refuse(`Splitting ${written} leaves an equation that cannot be decided: split a variable in its type first`);
  const count = split.cases.length + split.inBlocks.length;
  if (!isInput && count !== 1) {
    refuse(
      `A premise returns ${written}, which has ${count} cases. A premise must take every result: pass it to a lemma, and split it there`,
    );
  }
  return split;
}
