// Whether some comparisons of measures imply another. The assumed ones are split into cases of plain facts.
import { expose, familyOf } from '../core/normalise.js';
import type { Unifier } from '../core/unify.js';
import type { Subordination } from './subordination.js';
import { constructed, functionType, SubtermOrder, withParameters, type Fact, type Typed } from './subterm-order.js';
import type { Comparison, Order } from './theory.js';

export type Claim = Comparison<Typed>;

const leaf = (argument: Typed): Order<Typed> => ({ tag: 'argument', argument });

/** A disjunction of conjunctions that is equivalent to a claim about tuples. */
function alternativesOf(
  tag: 'lexicographic' | 'simultaneous',
  smaller: readonly Order<Typed>[],
  relation: Claim['relation'],
  larger: readonly Order<Typed>[],
): Claim[][] {
  const each = (relationAt: (index: number) => Claim['relation'] | undefined): Claim[] =>
    smaller.flatMap((order, index) => {
      const related = relationAt(index);
      return related ? [{ smaller: order, relation: related, larger: larger[index] }] : [];
    });
  if (relation === '=') return [each(() => '=')];
  if (relation === '<=' && tag === 'simultaneous') return [each(() => '<=')];
  const afterwards = tag === 'simultaneous' ? '<=' : undefined;
  const strict = smaller.map((_, first) => each((index) => (index < first ? '=' : index === first ? '<' : afterwards)));
  return relation === '<' ? strict : [...strict, each(() => '=')];
}

function tupleAlternatives({ smaller, relation, larger }: Claim): Claim[][] | undefined {
  if (smaller.tag === 'argument' || larger.tag !== smaller.tag || smaller.orders.length !== larger.orders.length)
    return undefined;
  return alternativesOf(smaller.tag, smaller.orders, relation, larger.orders);
}

/** Of tuples that are known to be equal, Twelf wants the equality of each component to suffice alone. */
function asInTwelf(claims: Claim[]): Claim[][] {
  return claims.length > 1 && claims.every(({ relation }) => relation === '=')
    ? claims.map((claim) => [claim])
    : [claims];
}

export class Entailment {
  constructor(
    private readonly unifier: Unifier,
    private readonly subordination: Subordination,
  ) {}

  follows(assumed: readonly Claim[], goal: Claim): boolean {
    this.unifier.rigidBelow = this.unifier.nextSerial;
    return this.proves([], goal) || (assumed.length > 0 && this.inEveryCase(assumed, [], goal));
  }

  private proves(facts: readonly Fact[], goal: Claim): boolean {
    const { smaller, relation, larger } = goal;
    if (smaller.tag === 'argument' && larger.tag === 'argument') {
      return new SubtermOrder(this.unifier, this.subordination, facts).holds(
        smaller.argument,
        relation,
        larger.argument,
      );
    }
    return tupleAlternatives(goal)?.some((claims) => claims.every((claim) => this.proves(facts, claim))) ?? false;
  }

  /** Stops splitting as soon as the facts so far suffice, which keeps the cases few. */
  private inEveryCase(assumed: readonly Claim[], facts: readonly Fact[], goal: Claim): boolean {
    this.unifier.tick();
    if (assumed.length === 0) return false;
    const [claim, ...rest] = assumed;
    const outcome = this.split(claim);
    if (Array.isArray(outcome)) return outcome.every((claims) => this.inEveryCase([...claims, ...rest], facts, goal));
    const known = [outcome, ...facts];
    return this.proves(known, goal) || this.inEveryCase(rest, known, goal);
  }

  /** The cases in which the claim can hold, none if it cannot; or the claim as a fact. */
  private split(claim: Claim): Claim[][] | Fact {
    const { smaller, relation, larger } = claim;
    if (smaller.tag !== 'argument' || larger.tag !== 'argument')
      return tupleAlternatives(claim)?.flatMap(asInTwelf) ?? [[]];
    const left = smaller.argument;
    if (relation === '=') return this.splitEquation(left, larger.argument);
    const right = withParameters(larger.argument);
    if (relation === '<=')
      return (['<', '='] as const).map((each) => [{ smaller, relation: each, larger: leaf(right) }]);
    const parts = constructed(expose(right.term))?.args;
    return parts?.map((part) => [{ smaller, relation: '<=', larger: leaf(part) }]) ?? { left, relation, right };
  }

  private splitEquation(left: Typed, right: Typed): Claim[][] | Fact {
    if (functionType(left) && familyOf(left.type) !== familyOf(right.type)) return [];
    if (functionType(right) && !functionType(left)) return [[]];
    const fact: Fact = { left, relation: '=', right };
    if (functionType(left)) return fact;
    const [one, other] = [constructed(expose(left.term)), constructed(expose(right.term))];
    if (one === undefined || other === undefined) return fact;
    // A parameter on the right may stand for a function's variable, and so for whatever was put in its place.
    if (one.head !== other.head) return 'flexible' in (other.head as object) ? fact : [];
    return [one.args.map((arg, index) => ({ smaller: leaf(arg), relation: '=', larger: leaf(other.args[index]) }))];
  }
}
