// The subterm order on higher-order terms, given some facts about variables.
import { argumentTypes, asVariable, expose, familyOf, isInterpreted, whnf } from '../core/normalise.js';
import { apply, substitute } from '../core/substitute.js';
import { free, Tag, type Pi, type Root, type Term } from '../core/term.js';
import type { Unifier } from '../core/unify.js';
import { parameter } from '../core/variable.js';
import type { Subordination } from './subordination.js';

/** Closed. */
export interface Typed {
  readonly term: Term;
  readonly type: Term;
}

/** Cannot be taken further apart. Where `left` is a function, the fact holds of its every admissible instance. */
export interface Fact {
  readonly left: Typed;
  readonly relation: '<' | '=';
  readonly right: Typed;
}

/** What must still hold once the unknowns have their values. */
type Then = () => boolean;

export function functionType({ type }: Typed): Pi | undefined {
  const exposed = expose(type);
  return exposed.tag === Tag.Pi ? exposed : undefined;
}

function applied(fn: Typed, argument: Term): Typed {
  return { term: apply(fn.term, [argument]), type: substitute((functionType(fn) as Pi).body, [argument]) };
}

export function withParameters(value: Typed): Typed {
  for (let fn; (fn = functionType(value));) value = applied(value, free(parameter(fn.name, fn.domain)));
  return value;
}

/** The head and arguments of a term of base type, unless an operator or a variable of the clause heads it, which could be anything. */
export function constructed(term: Term): { head: Root['head']; args: Typed[] } | undefined {
  const root = whnf(term) as Root;
  if (isInterpreted(root as Term) || root.tag === Tag.Bound || (root.tag === Tag.Free && root.head.flexible))
    return undefined;
  const args = argumentTypes(root.head.type, root.args).map((type, index) => ({ term: root.args[index], type }));
  return { head: root.head, args };
}

/** The unifier holds the clause's variables rigid. Every method takes back what it solves. */
export class SubtermOrder {
  constructor(
    private readonly unifier: Unifier,
    private readonly subordination: Subordination,
    private readonly facts: readonly Fact[],
  ) {}

  holds(left: Typed, relation: '<' | '<=' | '=', right: Typed): boolean {
    const done: Then = () => this.unifier.undecided().length === 0;
    if (relation === '=') return this.equal(left, right, this.facts, done);
    return this.within(withParameters(left), right, relation === '<=', this.facts, done);
  }

  /** `small`, of base type, is a proper part of `large`, or with `orEqual` may be all of it. */
  private within(small: Typed, large: Typed, orEqual: boolean, facts: readonly Fact[], then: Then): boolean {
    this.unifier.tick();
    if (facts.length === 0 && !this.subordination.isAtOrBelow(familyOf(small.type), familyOf(large.type))) return false;
    if (functionType(large)) {
      return this.instance(large, small, then, (body, rest) => this.within(small, body, orEqual, facts, rest));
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
   * Puts an unknown for a function's variable. A term in its place could make the function larger than it was, so only
   * a parameter may stand there, unless no term of that type can hold one of the type being measured.
   */
  private instance(fn: Typed, measured: Typed, then: Then, use: (body: Typed, then: Then) => boolean): boolean {
    const { domain } = functionType(fn) as Pi;
    const [variable, target] = [familyOf(domain), familyOf(measured.type)];
    if (!this.subordination.isAtOrBelow(variable, target)) return false;
    const argument = free(this.unifier.unknown(domain));
    if (!this.subordination.isAtOrBelow(target, variable)) return use(applied(fn, argument), then);
    return use(applied(fn, argument), () => {
      const value = asVariable(argument);
      return typeof value === 'object' && (!value.flexible || this.unifier.isFlexible(value)) && then();
    });
  }

  private equal(left: Typed, right: Typed, facts: readonly Fact[], then: Then): boolean {
    if (familyOf(left.type) !== familyOf(right.type)) return false;
    if (this.unifies(left, right, then)) return true;
    if (facts.length === 0) return false;
    const [leftFunction, rightFunction] = [functionType(left), functionType(right)];
    if (leftFunction && rightFunction) {
      const argument = free(parameter(leftFunction.name, leftFunction.domain));
      const isAlike = familyOf(leftFunction.domain) === familyOf(rightFunction.domain);
      return isAlike && this.equal(applied(left, argument), applied(right, argument), facts, then);
    }
    if (leftFunction || rightFunction) return false;
    const [one, other] = [constructed(expose(left.term)), constructed(expose(right.term))];
    if (one && other) {
      const from = (index: number): boolean =>
        index === one.args.length
          ? then()
          : this.equal(one.args[index], other.args[index], facts, () => from(index + 1));
      return one.head === other.head && from(0);
    }
    const replace = (variable: Typed, fixed: Typed): boolean =>
      this.viaFact(
        variable,
        facts,
        then,
        (value, isSmaller, rest, next) => !isSmaller && this.equal(fixed, value, rest, next),
      );
    return (!other && replace(right, left)) || (!one && replace(left, right));
  }

  private unifies(left: Typed, right: Typed, then: Then): boolean {
    const { unifier } = this;
    if (familyOf(left.type) !== familyOf(right.type)) return false;
    return unifier.tentatively(
      () => unifier.unify(left.type, right.type) && unifier.unify(left.term, right.term) && then(),
    );
  }

  /** Tries each term that a fact puts below or beside `value`. A chain uses no fact twice. */
  private viaFact(
    value: Typed,
    facts: readonly Fact[],
    then: Then,
    use: (other: Typed, isSmaller: boolean, rest: readonly Fact[], then: Then) => boolean,
  ): boolean {
    return facts.some((fact) => {
      const rest = facts.filter((other) => other !== fact);
      const tryInstance = (left: Typed, right: Typed, next: Then): boolean => {
        const [leftFunction, rightFunction] = [functionType(left), functionType(right)];
        if (leftFunction && rightFunction) {
          const argument = free(this.unifier.unknown(leftFunction.domain));
          return tryInstance(applied(left, argument), applied(right, argument), next);
        }
        if (leftFunction) return this.instance(left, right, next, (body, after) => tryInstance(body, right, after));
        if (this.unifies(right, value, () => use(left, fact.relation === '<', rest, next))) return true;
        return fact.relation === '=' && this.unifies(left, value, () => use(right, false, rest, next));
      };
      return tryInstance(fact.left, fact.right, then);
    });
  }
}
