// A `%mode` gives every argument of a family a mode, and may have to leave an earlier `%mode` in force.
import type { Mode } from '../../lf/mode.js';
import { conclusion, telescope } from '../../lf/normalise.js';
import { mentionsIndex } from '../../lf/substitute.js';
import { sameElements } from '../../lf/tables.js';
import { Tag, type Constant, type Term } from '../../lf/term.js';
import type { Theory, TheoryContext } from '../theory.js';
import { checkEach, violationOf } from '../violation.js';
import { checkModes } from './clauses.js';

export interface ModedFamily {
  readonly family: Constant;
  readonly modes: readonly Mode[];
}

/** An argument's type must be known no later than the argument. */
const CERTAINTY: Readonly<Record<Mode, number>> = { ignored: 0, output: 1, unique: 2, input: 3 };

/**
 * Rule Mode-Types. `given` has the modes of the last arguments, and each earlier one gets the least that will do.
 * `refuse` gets two positions in `given`: an argument, and one that its type needs but whose mode is too weak.
 */
export function completeModes(
  family: Constant,
  given: readonly Mode[],
  refuse: (argument: number, needed: number) => never,
): Mode[] {
  const { binders } = telescope(family.type);
  const inferred = binders.length - given.length;
  const modes = binders.map((_, position) => (position < inferred ? 'ignored' : given[position - inferred]));
  for (let position = binders.length - 1; position > 0; position--) {
    for (let earlier = 0; earlier < position; earlier++) {
      if (CERTAINTY[modes[earlier]] >= CERTAINTY[modes[position]]) continue;
      if (!mentionsIndex(binders[position].domain, position - 1 - earlier)) continue;
      if (earlier >= inferred) refuse(position - inferred, earlier - inferred);
      modes[earlier] = modes[position];
    }
  }
  return modes;
}

function hasPremiseOrAssumption(type: Term, families: readonly Constant[]): boolean {
  for (; type.tag === Tag.Pi; type = type.body) {
    if (type.dependent) continue;
    if (families.includes(conclusion(type.domain).head) || hasPremiseOrAssumption(type.domain, families)) return true;
  }
  return false;
}

/** Rule Mode-Again. Returns the clauses of other families that were checked against the modes of these. */
function usersOf(theory: Theory, families: readonly Constant[]): Constant[] {
  return theory.signature
    .constants()
    .filter((other) => other.role === 'family' && !families.includes(other) && theory.modes.get(other))
    .flatMap((other) => theory.wellModedClauses(other))
    .filter(({ type }) => hasPremiseOrAssumption(type, families));
}

/** Rule Mode-Again. The caller checks the families' own clauses afterwards. */
export function declareModes(context: TheoryContext, declared: readonly ModedFamily[]): void {
  const { theory } = context;
  const replaced = declared.flatMap(({ family, modes }) => {
    const earlier = theory.modes.get(family);
    theory.modes.set(family, modes);
    return earlier === undefined || sameElements(earlier, modes) ? [] : { family, modes: earlier };
  });
  if (replaced.length === 0) return;
  const users = usersOf(
    theory,
    replaced.map(({ family }) => family),
  );
  const checkUsers = (): void => checkEach(users, ({ type }) => checkModes(context, type, 'any-mode'));
  if (violationOf(checkUsers) === undefined) return;
  for (const { family, modes } of replaced) theory.replacedModes.add(family, modes);
  checkUsers();
}
