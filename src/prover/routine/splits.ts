// The ways to finish a case by taking one of its inputs apart.
import { measuredBy } from '../../judgments/claims.js';
import { variablesOf } from '../../lf/generalise.js';
import { conclusion, familyOf } from '../../lf/normalise.js';
import { Tag, type Constant, type Term, type Variable } from '../../lf/term.js';
import { constructorOf, variableOf } from '../../writing/terms.js';
import type { Library } from '../clauses/library.js';
import { agreement, rootOf } from '../clauses/patterns.js';
import { Splitting, type OpenSketch } from '../clauses/splitting.js';
import { withoutSubsumed } from '../clauses/tidy.js';
import type { Workshop } from '../lemmas/workshop.js';
import { Node, type Scope, type Way } from './tree.js';
import { PROMISE } from './weights.js';

/** Counts the constructors of the variable's family that stand above it. Returns -1 if the term does not show it. */
function nesting(term: Term, variable: Variable): number {
  const root = rootOf(term);
  if (root.tag !== Tag.Constant) return root.head === variable ? 0 : -1;
  const inner = Math.max(-1, ...root.args.slice(root.head.implicit).map((arg) => nesting(arg, variable)));
  return inner >= 0 && familyOf(root.head.type) === familyOf(variable.type) ? inner + 1 : inner;
}

/** Tells whether a split says what a derivation means, and does not merely unroll it once more. */
function isInversion(shop: Workshop, { type }: Variable, count: number): boolean {
  const { head: family, args } = conclusion(type);
  const rules = shop.rulesOf(family);
  const isTold = (arg: Term, at: number): boolean => {
    const rule = constructorOf(arg);
    const isChoice = rule !== undefined && shop.rulesOf(familyOf(rule.type)).length > 1;
    return isChoice && rules.some((each) => constructorOf(conclusion(each.type).args[at]) === rule);
  };
  return count === 1 || count < rules.length || !shop.theory.subordination.isBelow(family, family) || args.some(isTold);
}

/** Lists for each index the constructors that lemmas wait for, in a derivation that they would otherwise take. */
function awaitedIn(library: Library, { head, unifier }: OpenSketch): Map<Variable, Set<Constant>> {
  const awaited = new Map<Variable, Set<Constant>>();
  for (const { type } of variablesOf(head.args.filter((_, at) => library.modes[at] === 'input'))) {
    const fact = conclusion(type);
    for (const input of fact.args.some(constructorOf) ? library.inputsOf(fact.head) : []) {
      const wanted = conclusion(input.type);
      if (agreement(unifier, wanted, fact) < 2) continue;
      fact.args.forEach((arg, at) => {
        const [index, rule] = [variableOf(arg), constructorOf(wanted.args[at])];
        if (index && rule) awaited.set(index, (awaited.get(index) ?? new Set<Constant>()).add(rule));
      });
    }
  }
  return awaited;
}

/** The splits above the case were of the families `before`. `scopeAfter` gives the scope of the cases of another. */
export function splitsOf(
  shop: Workshop,
  node: Node,
  before: readonly Constant[],
  scopeAfter: (family: Constant) => Scope,
): Way[] {
  const { task } = node.scope;
  const { library } = task.usage;
  const splitting = new Splitting(library, task.patterns, node.start, task.allows);
  const { args, head } = splitting.open.head;
  const measures = measuredBy(library.termination.order).map((position) => variableOf(args[position]));
  const awaited = awaitedIn(library, splitting.open);
  return splitting.candidates().map(({ variable, count }, at): Way => {
    const family = familyOf(variable.type);
    const measure = measures.indexOf(variable);
    const isTelling = isInversion(shop, variable, count);
    const kind = shop.isEvidence(family) ? PROMISE.derivation : PROMISE.data;
    // Two derivations of one family are often both split, but a third split is mostly of a part.
    const repeats = before.filter((each) => each === family).length - Number(shop.isEvidence(family));
    const depth = Math.max(0, repeats, ...args.slice(head.implicit).map((arg) => nesting(arg, variable)));
    const fading = PROMISE.nested ** depth;
    const promise = Math.max(
      (isTelling ? kind.inversion : kind.other) * fading,
      (PROMISE.awaited * (awaited.get(variable)?.size ?? 0) * fading) / count,
      measure < 0 ? 0 : (PROMISE.measure * Math.sqrt(count)) / (1 + 2 * measure),
    );
    return {
      key: `split ${at}`,
      promise,
      size: count,
      isTelling: measure >= 0 || (depth === 0 && (isTelling || awaited.has(variable))),
      open() {
        const split = splitting.split(variable);
        if (!split?.isComplete) return undefined;
        const scope = scopeAfter(family);
        const cases = split.cases.map((sketch) => new Node(scope, sketch, node.depth + 1));
        const clauses = (): { type: Term }[] => cases.flatMap((each) => each.result().map((type) => ({ type })));
        return {
          cases: () => cases,
          conclude: () => withoutSubsumed(task, node.start, clauses()).map(({ type }) => type),
        };
      },
    };
  });
}
