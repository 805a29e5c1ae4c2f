// Cases that coverage can name and no clause can.
import { variablesOf } from '../lf/generalise.js';
import { restrict } from '../lf/invert.js';
import { familyOf, telescope } from '../lf/normalise.js';
import { Scope } from '../lf/scope.js';
import { abstractOver } from '../lf/substitute.js';
import { bound, free, Tag, type Term } from '../lf/term.js';
import type { Unifier } from '../lf/unify.js';
import type { Theory } from '../judgments/theory.js';

/**
 * A variable of type `hyp A -> hyp B` would make a frozen `hyp` recursive. Such a function is its own argument or
 * ignores it, and `visit` is called for each of those cases.
 */
export function forEachWritable(theory: Theory, unifier: Unifier, term: Term, visit: () => void): void {
  const { subordination } = theory;
  for (const variable of variablesOf([term]).filter(({ flexible }) => flexible)) {
    const { binders, target } = telescope(variable.type);
    const family = target.head;
    const kept = binders.map(({ domain }) => domain.tag === Tag.Pi || familyOf(domain) !== family);
    if (!kept.includes(false) || !subordination.isFrozen(family) || subordination.isBelow(family, family)) continue;
    const scope = binders.reduce((outer, { name, domain }) => outer.extend(name, domain), Scope.EMPTY);
    const branch = (solve: () => boolean): void =>
      unifier.tentatively(() => void (solve() && forEachWritable(theory, unifier, term, visit)));
    kept.forEach((isKept, position) => {
      const index = binders.length - 1 - position;
      const projection = abstractOver(binders.length, bound(index));
      if (!isKept)
        branch(() => unifier.unify(target, scope.typeOf(index)) && unifier.unify(free(variable), projection));
    });
    return branch(() => (restrict(unifier, variable, kept, 0, []), variable.value !== undefined));
  }
  visit();
}
