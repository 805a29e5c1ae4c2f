// A lemma about equations alone has one case, in which each of them is reflexivity.
import { OpenClause } from '../../judgments/open.js';
import { familyOf } from '../../lf/normalise.js';
import { constant, free, type ConstantRoot, type FreeRoot, type Term } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { generalised } from '../../prover/clauses/splitting.js';
import { isEquality } from '../../prover/clauses/library.js';
import type { Theorem, Workshop } from '../../prover/lemmas/workshop.js';
import { abstracted, opened } from './opened.js';

/** Returns that case as a closed clause. A derivation that is no equation is handed on as it came. */
export function reflexiveCase(shop: Workshop, { family }: Theorem): Term {
  const unifier = new Unifier(shop.poll);
  const args = new OpenClause(family.type, unifier).allValues() as FreeRoot[];
  const others: Term[] = [];
  for (const { head } of args.slice(family.implicit)) {
    const rules = shop.rulesOf(familyOf(head.type));
    if (!isEquality(rules)) {
      others.push(free(head));
      continue;
    }
    const { variables, target } = opened(head.type);
    const [left, right] = (target as ConstantRoot).args;
    unifier.unify(abstracted(variables, left), abstracted(variables, right));
    unifier.unify(free(head), abstracted(variables, constant(rules[0], [left])));
  }
  if (others.length === 2) unifier.unify(others[0], others[1]);
  return generalised(constant(family, args));
}
