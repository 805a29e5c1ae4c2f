// What a clause leaves implicit under a binder is read as a function of that binder, even where no term of its type can
// mention the variable. A lemma about such a function would make the one type depend on the other.
import type { TypedClause } from '../../authoring/typed-clause.js';
import { variablesOf } from '../../lf/generalise.js';
import { familyOf } from '../../lf/normalise.js';
import { free } from '../../lf/term.js';
import { quantify, termsOf, universal, withExactFlags } from '../../writing/terms.js';
import { abstracted, opened } from './opened.js';

/** Takes from each unknown of the clause the arguments that its value cannot hold. */
export function strengthen({ check, terms, unifier }: TypedClause): void {
  for (const unknown of variablesOf(terms).filter(({ flexible }) => flexible)) {
    const { variables, target } = opened(unknown.type);
    const possible = variables.filter(({ type }) =>
      check.theory.subordination.isAtOrBelow(familyOf(type), familyOf(target)),
    );
    const needed = variablesOf([target, ...termsOf(possible)]);
    const kept = variables.filter((each) => needed.includes(each));
    if (kept.length === variables.length) continue;
    const smaller = unifier.unknown(withExactFlags(quantify(universal(kept), target)));
    unifier.bind(unknown, abstracted(variables, free(smaller, termsOf(kept))));
  }
}
