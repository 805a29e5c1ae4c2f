// Coverage may split or identify only those variables that are known to have a value.
import { tickWalk } from '../../lf/budget.js';
import { isInterpreted, simplify, whnf } from '../../lf/normalise.js';
import { isRoot, Tag, type Term, type Variable } from '../../lf/term.js';

/** Rule Given. A term can be ground although `V` in its part `F V` is not, because `F` may drop its argument. */
export function givenVariables(ground: readonly Term[]): Set<Variable> {
  const given = new Set<Variable>();
  const visit = (term: Term): void => {
    if (!term.open) return;
    tickWalk();
    term = simplify(whnf(term));
    if (!isRoot(term)) return visit(term.body);
    if (term.tag === Tag.Free && term.head.flexible) given.add(term.head);
    else if (!isInterpreted(term as Term)) term.args.forEach(visit);
  };
  ground.forEach(visit);
  return given;
}
