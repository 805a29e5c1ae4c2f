// The subterm order compares higher-order terms, given some facts about variables.
import { argumentTypes, asVariable, expose, familyOf, isInterpreted, whnf } from '../../lf/normalise.js';
import { apply, substitute } from '../../lf/substitute.js';
import { free, parameter, Tag, type Pi, type Root, type Term, type Variable } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import type { Typed } from '../claims.js';
import type { Subordination } from '../subordination.js';

/** A fact holds for every value of this parameter. */
export interface Universal {
  readonly variable: Variable;
  /** Any other term in its place could make the fact's left side larger. */
  readonly takesParametersOnly: boolean;
}

/** A fact is a comparison of two terms of base type that cannot be taken further apart. */
export interface Fact {
  readonly left: Typed;
  readonly relation: '<' | '=';
  readonly right: Typed;
  readonly universals: readonly Universal[];
}

/** The rule that asks for the comparison. A call need only lower the size, which is less than being a subterm. */
export type Purpose = 'Call-Smaller' | 'Reduces';

/** A variable that is bound inside the terms has this level. A fact may be used at it, but Order-Instance may not. */
const UNDER_BINDER = 1;

/** A condition that must still hold once the unknowns have their values. */
type Then = () => boolean;

export function functionType({ type }: Typed): Pi | undefined {
  const exposed = expose(type);
  return exposed.tag === Tag.Pi ? exposed : undefined;
}

export function applied(fn: Typed, argument: Term): Typed {
  return { term: apply(fn.term, [argument]), type: substitute((functionType(fn) as Pi).body, [argument]) };
}

/** Rule Order-Equal. Tells whether two types are the same but for their indices. */
export function areAlike(one: Term, other: Term): boolean {
  [one, other] = [expose(one), expose(other)];
  if (one.tag !== Tag.Pi || other.tag !== Tag.Pi) return (one as Root).head === (other as Root).head;
  return areAlike(one.domain, other.domain) && areAlike(one.body, other.body);
}

/** Rule Order-Part. Returns the head and arguments, unless an operator or a variable of the clause is the head. */
export function constructed(term: Term): { head: Root['head']; args: Typed[] } | undefined {
  const root = whnf(term) as Root;
  if (isInterpreted(root as Term) || root.tag === Tag.Bound || (root.tag === Tag.Free && root.head.flexible))
    return undefined;
  const args = argumentTypes(root.head.type, root.args).map((type, index) => ({ term: root.args[index], type }));
  return { head: root.head, args };
}

/** Rule Order-Instance. Tells whether a term for the function's variable could hold one of the function's family. */
export function takesParametersOnly(subordination: Subordination, fn: Pi): boolean {
  return subordination.isAtOrBelow(familyOf(fn), familyOf(fn.domain));
}

/** The unifier holds the clause's variables rigid. Every method takes back what it solves. */
export class SubtermOrder {
  constructor(
    private readonly unifier: Unifier,
    private readonly subordination: Subordination,
    private readonly facts: readonly Fact[],
    /** Rigid variables that stand for whatever term a fact's right side, a function, was applied to. */
    private readonly witnesses: ReadonlySet<Variable>,
    private readonly purpose: Purpose,
  ) {}

  holds(left: Typed, relation: '<' | '<=' | '=', right: Typed): boolean {
    const done: Then = () => this.unifier.undecided().length === 0;
    if (relation === '=') return this.equal(left, right, this.facts, done);
    return this.within(left, right, relation === '<=', this.facts, done, relation === '<');
  }

  /** Rules Order-Lambda, Order-Equal and Order-Part. With `orEqual`, `small` may be all of `large`. */
  private within(
    small: Typed,
    large: Typed,
    orEqual: boolean,
    facts: readonly Fact[],
    then: Then,
    isWhole = false,
  ): boolean {
    this.unifier.tick();
    for (let fn; (fn = functionType(small));) small = applied(small, free(parameter(fn.name, fn.domain)));
    if (!this.subordination.isAtOrBelow(familyOf(small.type), familyOf(large.type))) return false;
    if (functionType(large)) {
      return this.instance(large, small, isWhole, then, (body, rest) =>
        this.within(small, body, orEqual, facts, rest, isWhole),
      );
    }
    if (orEqual && this.equal(small, large, facts, then)) return true;
    // Facts have been taken apart through definitions, so only they call for looking inside one.
    const parts = constructed(this.facts.length > 0 ? expose(large.term) : large.term)?.args ?? [];
    if (parts.some((part) => this.within(small, part, true, facts, then))) return true;
    return this.viaFact(large, facts, then, (other, isSmaller, rest, next) =>
      this.within(small, other, isSmaller, rest, next),
    );
  }

  /**
   * Rule Order-Instance. It puts an unknown for the function's variable. A term in its place could make the function
   * larger than it was, so only a parameter may stand there, unless no term of that type can hold the measured one.
   * Twelf is laxer where the function `isWhole`, the larger side of a strict goal, so there we allow all that is sound.
   */
  private instance(
    fn: Typed,
    measured: Typed,
    isWhole: boolean,
    then: Then,
    use: (body: Typed, then: Then) => boolean,
  ): boolean {
    const type = functionType(fn) as Pi;
    const [variable, target] = [familyOf(type.domain), familyOf(measured.type)];
    if (!this.subordination.isAtOrBelow(variable, target)) return false;
    const argument = free(this.unifier.unknown(type.domain));
    const isHarmless = !takesParametersOnly(this.subordination, type);
    if (!this.subordination.isAtOrBelow(target, variable) || (isWhole && isHarmless))
      return use(applied(fn, argument), then);
    const isAllowed = (): boolean =>
      this.isParameter(argument) ||
      (isHarmless && this.isWitness(argument)) ||
      (isWhole && this.purpose === 'Call-Smaller' && this.isLeaf({ term: argument, type: type.domain }));
    return use(applied(fn, argument), () => isAllowed() && then());
  }

  /** Rule Call-Leaf. The term counts as one, as a parameter does, since its arguments hold nothing of its family. */
  private isLeaf(value: Typed): boolean {
    const parts = functionType(value) ? undefined : constructed(expose(value.term))?.args;
    return parts?.every(({ type }) => !this.subordination.isAtOrBelow(familyOf(value.type), familyOf(type))) ?? false;
  }

  private isWitness(term: Term): boolean {
    for (term = whnf(term); term.tag === Tag.Lambda;) term = whnf(term.body);
    return term.tag === Tag.Free && this.witnesses.has(term.head);
  }

  /** An unknown that is still unsolved may be taken for any parameter. */
  private isParameter(term: Term): boolean {
    const value = asVariable(term);
    return typeof value === 'object' && (!value.flexible || this.unifier.isFlexible(value));
  }

  /** Rule Order-Equal. */
  private equal(left: Typed, right: Typed, facts: readonly Fact[], then: Then): boolean {
    if (this.unifies(left, right, then)) return true;
    if (facts.length === 0 || !areAlike(left.type, right.type)) return false;
    const fn = functionType(left);
    if (fn !== undefined) {
      const argument = free(parameter(fn.name, fn.domain, UNDER_BINDER));
      return this.equal(applied(left, argument), applied(right, argument), facts, then);
    }
    const [one, other] = [constructed(expose(left.term)), constructed(expose(right.term))];
    if (one && other && one.head === other.head) {
      const from = (index: number): boolean =>
        index === one.args.length
          ? then()
          : this.equal(one.args[index], other.args[index], facts, () => from(index + 1));
      if (from(0)) return true;
    }
    const replace = (variable: Typed, fixed: Typed): boolean =>
      this.viaFact(
        variable,
        facts,
        then,
        (value, isSmaller, rest, next) => !isSmaller && this.equal(fixed, value, rest, next),
      );
    return (mayBeInFact(right) && replace(right, left)) || (mayBeInFact(left) && replace(left, right));
  }

  private unifies(left: Typed, right: Typed, then: Then): boolean {
    const { unifier } = this;
    if (familyOf(left.type) !== familyOf(right.type)) return false;
    return unifier.tentatively(
      () => unifier.unify(left.type, right.type) && unifier.unify(left.term, right.term) && then(),
    );
  }

  /** Rule Order-Fact. It tries each term that a fact puts below or beside `value`. A chain uses no fact twice. */
  private viaFact(
    value: Typed,
    facts: readonly Fact[],
    then: Then,
    use: (other: Typed, isSmaller: boolean, rest: readonly Fact[], then: Then) => boolean,
  ): boolean {
    const { unifier } = this;
    return facts.some((fact) =>
      unifier.tentatively(() => {
        const { left, relation, right, universals } = fact;
        // Facts that came from one promise share their universals, and so a chain uses one instance of them all.
        for (const { variable } of universals) {
          if (variable.value === undefined) unifier.bind(variable, free(unifier.unknown(variable.type, UNDER_BINDER)));
        }
        const next: Then = () =>
          universals.every((each) => !each.takesParametersOnly || this.isParameter(free(each.variable))) && then();
        const rest = facts.filter((other) => other !== fact);
        if (this.unifies(right, value, () => use(left, relation === '<', rest, next))) return true;
        return relation === '=' && this.unifies(left, value, () => use(right, false, rest, next));
      }),
    );
  }
}

/** One side of every equation among the facts has a variable or an operator at its head. */
function mayBeInFact({ term }: Typed): boolean {
  const root = expose(term);
  return root.tag !== Tag.Constant || root.head.interpreter !== undefined;
}
