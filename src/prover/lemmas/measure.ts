// What an induction may go by, and which terms it may be appealed to on. The check of termination has the last word.
import { asVariable, conclusion, familyOf, whnf } from '../../lf/normalise.js';
import { isRoot, Tag, type Constant, type Term, type Variable } from '../../lf/term.js';
import { visibleVariables } from '../../writing/naming.js';
import { variableOf } from '../../writing/terms.js';
import type { Case } from './case.js';
import type { Member, Theorem, Workshop } from './workshop.js';

const MAX_INPUTS_FOR_PAIRS = 3;

/** Lists the measures worth a try: none, each derivation, each other input, and then pairs. */
export function measuresFor(shop: Workshop, { family, modes, binders }: Theorem): number[][] {
  const { subordination } = shop.theory;
  const families = binders.map(({ domain }) => familyOf(domain));
  const inputs = [...binders.keys()].filter(
    (at) => at >= family.implicit && modes[at] === 'input' && subordination.isBelow(families[at], families[at]),
  );
  const ranked = [true, false].flatMap((is) => inputs.filter((at) => shop.isEvidence(families[at]) === is));
  const pairs =
    ranked.length > MAX_INPUTS_FOR_PAIRS
      ? []
      : ranked.flatMap((one) => ranked.flatMap((other) => (one === other ? [] : [[one, other]])));
  const isGeneral = (at: number): boolean =>
    shop.isEvidence(families[at]) &&
    conclusion(binders[at].domain).args.every((index) => asVariable(index) !== undefined);
  // A theorem that takes the result of another apart seldom needs an induction of its own.
  const takesApart =
    !inputs.some(isGeneral) &&
    families.some((each, at) => at >= family.implicit && modes[at] === 'input' && shop.listsAlternatives(each));
  const singles = ranked.map((at) => [at]);
  return takesApart ? [[], ...singles, ...pairs] : [...singles, [], ...pairs];
}

/** Lists the variables that are proper parts of the term. */
export function partsOf(term: Term): Variable[] {
  return variableOf(term) ? [] : [...new Set(visibleVariables(term))].filter(({ flexible }) => flexible);
}

/** Lists the proper parts of a term of plain data that start with a constructor of its type. */
export function builtPartsOf(term: Term, family: Constant): Term[] {
  const root = whnf(term);
  const isOwn = (arg: Term): boolean =>
    arg.tag === Tag.Constant && arg.args.length > 0 && familyOf(arg.head.type) === family;
  const parts = root.tag === Tag.Constant ? root.args.map(whnf).filter(isOwn) : [];
  return parts.flatMap((part) => [part, ...builtPartsOf(part, family)]);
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
