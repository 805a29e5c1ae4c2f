// Compares ground terms in the order of docs/rules.md. Where a function makes that unsure, it allows the relation.
import type { Comparison, Order } from '../../judgments/claims.js';
import { argumentTypes, expose, familyOf, isInterpreted } from '../../lf/normalise.js';
import { apply, substitute } from '../../lf/substitute.js';
import { free, parameter, Tag, type Constant, type Root, type Term } from '../../lf/term.js';
import type { Tools } from './goal.js';

interface Typed {
  readonly term: Term;
  readonly type: Term;
}

export function mayStandIn({ smaller, relation, larger }: Comparison, args: readonly Typed[], tools: Tools): boolean {
  const pairsOf = (left: Order, right: Order): [Order, Order][] =>
    'orders' in left && 'orders' in right ? left.orders.map((order, at) => [order, right.orders[at]]) : [];
  const holds = (wanted: '<' | '=', left: Order, right: Order): boolean => {
    if (left.tag === 'argument' && right.tag === 'argument') {
      return (wanted === '<' ? mayBeSmaller : mayBeEqual)(args[left.argument], args[right.argument], tools);
    }
    const pairs = pairsOf(left, right);
    if (wanted === '=') return pairs.every((pair) => holds('=', ...pair));
    if (left.tag === 'simultaneous' && !pairs.every((pair) => holds('=', ...pair) || holds('<', ...pair))) return false;
    return pairs.some((pair, at) => holds('<', ...pair) && pairs.slice(0, at).every((each) => holds('=', ...each)));
  };
  return (relation !== '=' && holds('<', smaller, larger)) || (relation !== '<' && holds('=', smaller, larger));
}

function isFunction({ type }: Typed): boolean {
  return expose(type).tag === Tag.Pi;
}

function mayBeEqual(one: Typed, other: Typed, tools: Tools): boolean {
  if (familyOf(one.type) !== familyOf(other.type)) return false;
  if (isFunction(one) || isFunction(other)) return weight(one, tools) === weight(other, tools);
  return tools.unifier.convertible(one.type, other.type) && tools.unifier.convertible(one.term, other.term);
}

function mayBeSmaller(part: Typed, whole: Typed, tools: Tools): boolean {
  const { occurrence, unifier } = tools;
  unifier.tick();
  const [lower, upper] = [familyOf(part.type), familyOf(whole.type)];
  if (!occurrence.canOccurIn(lower, upper)) return false;
  if (isFunction(whole)) return !occurrence.canOccurIn(upper, lower) || weight(part, tools) < weight(whole, tools);
  const { head, args } = expose(whole.term) as Root & { tag: Tag.Constant | Tag.Free };
  return argumentTypes(head.type, args)
    .map((type, at) => ({ term: args[at], type }))
    .some((argument) => mayBeEqual(part, argument, tools) || mayBeSmaller(part, argument, tools));
}

/** Counts the heads whose families can hold the term's own. Every step down the order within them lowers it. */
function weight({ term, type }: Typed, { occurrence, unifier }: Tools): number {
  const own = familyOf(type);
  const count = (part: Term, partType: Term, family: Constant): number => {
    unifier.tick();
    if (!occurrence.canOccurIn(own, family)) return 0;
    const goal = opened(part, partType);
    if (isInterpreted(goal)) return 1;
    return argumentTypes(goal.head.type, goal.args).reduce(
      (sum, argumentType, at) => sum + count(goal.args[at], argumentType, familyOf(argumentType)),
      1,
    );
  };
  return count(term, type, own);
}

/** Applies a function to new parameters, until it is one no longer. */
function opened(term: Term, type: Term): Root & { tag: Tag.Constant | Tag.Free } {
  for (type = expose(type); type.tag === Tag.Pi;) {
    const argument = [free(parameter(type.name, type.domain))];
    term = apply(term, argument);
    type = expose(substitute(type.body, argument));
  }
  return expose(term) as Root & { tag: Tag.Constant | Tag.Free };
}
