// To decide whether some comparisons of measures imply another, the assumed ones are split into cases of plain facts.
import { expose, familyOf } from '../../lf/normalise.js';
import { Constant, free, parameter, pi, Variable, type Pi, type Term } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import type { Claim, Order, Typed } from '../claims.js';
import type { Subordination } from '../subordination.js';
import {
  applied,
  areAlike,
  constructed,
  functionType,
  SubtermOrder,
  takesParametersOnly,
  type Fact,
  type Purpose,
  type Universal,
} from './subterm-order.js';

/** The claim holds for every value of its universals. */
interface Assumed extends Claim {
  readonly universals?: readonly Universal[];
}

/** An assumed claim holds in one of these cases. There are none if it cannot hold. */
type Cases = Assumed[][];

function compare(left: Typed, relation: Claim['relation'], right: Typed, universals: readonly Universal[]): Assumed {
  const [smaller, larger] = [left, right].map((argument): Order<Typed> => ({ tag: 'argument', argument }));
  return { smaller, relation, larger, universals };
}

/** Rule Order-Tuple. Returns a disjunction of conjunctions that is equivalent to a claim about tuples. */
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

function isConstructed({ term }: Typed): boolean {
  return constructed(expose(term)) !== undefined;
}

export class Entailment {
  private readonly witnesses = new Set<Variable>();
  private purpose: Purpose = 'Reduces';

  constructor(
    private readonly unifier: Unifier,
    private readonly subordination: Subordination,
  ) {}

  /** Tells whether every instance of the clause's variables that satisfies `assumed` satisfies `goal`. */
  follows(assumed: readonly Claim[], goal: Claim, purpose: Purpose): boolean {
    this.purpose = purpose;
    this.unifier.rigidBelow = this.unifier.nextSerial;
    return this.proves([], goal) || (assumed.length > 0 && this.inEveryCase(assumed, [], [], goal));
  }

  private proves(facts: readonly Fact[], goal: Claim): boolean {
    const { smaller, relation, larger } = goal;
    if (smaller.tag === 'argument' && larger.tag === 'argument') {
      const order = new SubtermOrder(this.unifier, this.subordination, facts, this.witnesses, this.purpose);
      return order.holds(smaller.argument, relation, larger.argument);
    }
    return tupleAlternatives(goal)?.some((claims) => claims.every((claim) => this.proves(facts, claim))) ?? false;
  }

  /** Stops splitting as soon as the facts so far suffice, which keeps the cases few. */
  private inEveryCase(
    assumed: readonly Assumed[],
    facts: readonly Fact[],
    replaced: readonly Typed[],
    goal: Claim,
  ): boolean {
    this.unifier.tick();
    if (assumed.length === 0) return this.afterReplacing(facts, replaced, goal);
    const [claim, ...rest] = assumed;
    const outcome = this.split(claim);
    if (Array.isArray(outcome))
      return outcome.every((claims) => this.inEveryCase([...claims, ...rest], facts, replaced, goal));
    const known = [outcome, ...facts];
    return this.proves(known, goal) || this.inEveryCase(rest, known, replaced, goal);
  }

  /** Rule Given-Value. No variable is replaced twice, since `X = s X` may be among the facts. */
  private afterReplacing(facts: readonly Fact[], replaced: readonly Typed[], goal: Claim): boolean {
    const isSame = (one: Typed, other: Typed): boolean =>
      familyOf(one.type) === familyOf(other.type) && this.unifier.convertible(one.term, other.term);
    for (const equation of facts) {
      if (equation.relation !== '=' || equation.universals.length > 0) continue;
      const [variable, value] = isConstructed(equation.left)
        ? [equation.right, equation.left]
        : [equation.left, equation.right];
      if (!isConstructed(value) || isConstructed(variable) || replaced.some((each) => isSame(each, variable))) continue;
      const claims = facts.flatMap((fact) => {
        const { left, relation, right, universals } = fact;
        if (fact === equation) return [];
        if (isSame(right, variable)) return [compare(left, relation, value, universals)];
        return relation === '=' && isSame(left, variable) ? [compare(value, '=', right, universals)] : [];
      });
      if (claims.length > 0) return this.inEveryCase(claims, facts, [variable, ...replaced], goal);
    }
    return false;
  }

  private split(claim: Assumed): Cases | Fact {
    const { smaller, relation, larger, universals = [] } = claim;
    if (smaller.tag !== 'argument' || larger.tag !== 'argument')
      return tupleAlternatives(claim)?.flatMap(asInTwelf) ?? [[]];
    return relation === '='
      ? this.splitEquation(smaller.argument, larger.argument, universals)
      : this.splitInequality(smaller.argument, relation, larger.argument, universals);
  }

  /** Rule Given-Part. */
  private splitInequality(
    left: Typed,
    relation: '<' | '<=',
    right: Typed,
    universals: readonly Universal[],
  ): Cases | Fact {
    const { subordination } = this;
    if (!subordination.isAtOrBelow(familyOf(left.type), familyOf(right.type))) return [];
    for (let fn; (fn = functionType(left));) {
      const variable = parameter(fn.name, fn.domain);
      universals = [...universals, { variable, takesParametersOnly: takesParametersOnly(subordination, fn) }];
      left = applied(left, free(variable));
    }
    const fn = functionType(right);
    if (fn !== undefined) {
      const witnesses = this.witnessesFor(fn, universals);
      return witnesses.map((witness) => [compare(left, relation, applied(right, witness), universals)]);
    }
    if (relation === '<=') return [[compare(left, '<', right, universals)], [compare(left, '=', right, universals)]];
    const parts = constructed(expose(right.term))?.args;
    return parts?.map((part) => [compare(left, '<=', part, universals)]) ?? { left, relation, right, universals };
  }

  /** Rule Given-Witness. Lists what a function on the right may have been applied to, under the universals. */
  private witnessesFor(fn: Pi, universals: readonly Universal[]): Term[] {
    const variables = universals.map(({ variable }) => variable);
    if (takesParametersOnly(this.subordination, fn)) {
      const alike = variables.filter(({ type }) => areAlike(type, fn.domain));
      return [...alike, parameter('', fn.domain)].map((variable) => free(variable));
    }
    const held = variables.filter(({ type }) => this.subordination.isAtOrBelow(familyOf(type), familyOf(fn.domain)));
    const type = held.reduceRight((body, { name, type }) => pi(name, type, body, false), fn.domain);
    // The serial 0 keeps it rigid, as a variable of the clause is.
    const witness = new Variable(true, 0, 0, type, undefined, 0);
    this.witnesses.add(witness);
    return [
      free(
        witness,
        held.map((variable) => free(variable)),
      ),
    ];
  }

  /** Rule Given-Equation. */
  private splitEquation(left: Typed, right: Typed, universals: readonly Universal[]): Cases | Fact {
    if (!areAlike(left.type, right.type)) return [];
    const fn = functionType(left);
    if (fn !== undefined) {
      const variable = parameter(fn.name, fn.domain);
      const all = [...universals, { variable, takesParametersOnly: false }];
      return this.splitEquation(applied(left, free(variable)), applied(right, free(variable)), all);
    }
    const fact: Fact = { left, relation: '=', right, universals };
    const [one, other] = [constructed(expose(left.term)), constructed(expose(right.term))];
    if (one === undefined || other === undefined) return fact;
    // Of two parameters, one may stand for whichever a function was applied to.
    if (one.head !== other.head) return one.head instanceof Constant || other.head instanceof Constant ? [] : fact;
    return [one.args.map((arg, index) => compare(arg, '=', other.args[index], universals))];
  }
}
