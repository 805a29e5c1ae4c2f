// A derivation that only one rule can end is taken apart for free, and one that no rule can end settles its clause.
import { Splitter } from '../../judgments/coverage/split.js';
import { OpenClause } from '../../judgments/open.js';
import type { TheoryContext } from '../../judgments/theory.js';
import { TYPE, type Constant, type FreeRoot, type Variable } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';
import { closeType, quantify, universal } from '../../writing/terms.js';

/** Returns how many cases a split of the variable has in a clause of `family`, if that is at most one. */
export function fewCasesOf({ theory, poll }: TheoryContext, family: Constant, variable: Variable): number | undefined {
  const unifier = new Unifier(poll);
  const copy = new OpenClause(closeType(quantify(universal([variable]), TYPE)), unifier);
  const { head } = copy.valueAt(copy.values.length - 1) as FreeRoot;
  let count = 0;
  const splitter = new Splitter(theory, unifier, theory.worlds.get(family) ?? []);
  return splitter.forEachCase(head, () => ++count < 2) ? count : undefined;
}
