// Tells which terms an appeal to induction may be made on. The check of termination has the last word on each clause.
import { asVariable, whnf } from '../../lf/normalise.js';
import { isRoot, Tag, type Term, type Variable } from '../../lf/term.js';
import { visibleVariables } from '../../writing/naming.js';
import { variableOf } from '../../writing/terms.js';
import type { Case } from './case.js';
import type { Member } from './workshop.js';

/** Lists the variables that are proper parts of the term. */
export function partsOf(term: Term): Variable[] {
  return variableOf(term) ? [] : [...new Set(visibleVariables(term))].filter(({ flexible }) => flexible);
}

function isPart(present: Case, term: Term, whole: Term): boolean {
  let root = whnf(term);
  while (!isRoot(root)) root = whnf(root.body);
  if (root.tag === Tag.Free) {
    const isParameter = (arg: Term): boolean => {
      const variable = asVariable(arg);
      return typeof variable === 'number' || variable?.flexible === false;
    };
    return partsOf(whole).includes(root.head) && root.args.every(isParameter);
  }
  const outer = whnf(whole);
  const { unifier } = present.attempt;
  return (
    outer.tag === Tag.Constant && outer.args.some((arg) => unifier.convertible(arg, term) || isPart(present, term, arg))
  );
}

export function isEarlier({ attempt }: Case, callee: Member): boolean {
  return attempt.group.indexOf(callee) < attempt.group.indexOf(attempt.member);
}

export function isSmaller(present: Case, callee: Member, args: readonly Term[]): boolean {
  const { member, unifier } = present.attempt;
  for (const [place, position] of callee.measure.entries()) {
    const own = present.args[member.measure[place]] as Term;
    if (isPart(present, args[position], own)) return true;
    if (!unifier.convertible(args[position], own)) return false;
  }
  return isEarlier(present, callee);
}
