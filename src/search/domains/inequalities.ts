// The families of `inequality/rationals` and `inequality/integers`, and the proofs that they give.
import type Fraction from 'fraction.js';
import { bound, constant, free, pi, TYPE, type Constant, type ConstantRoot, type Term } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import { arrows, infix, proofLiteral, type Domain, type Installer } from './domain.js';
import { assume, type Ordering } from './inequality-system.js';
import type { Solver } from './meaning.js';
import { INTEGERS, RATIONALS, type Numbers } from './numbers.js';
import { isZero, ZERO } from './polynomial.js';

/** A comparison is `>` or `>=`. It proves `X > Y` by adding `Y` to both sides of `X - Y > 0`. */
class Comparison implements Solver {
  readonly attempts = 1;
  readonly modes: Solver['modes'] = [['ignored', 'ignored']];
  readonly family: Constant;
  private addToBothSides: Constant | undefined;

  constructor(
    private readonly ordering: Ordering,
    private readonly isStrict: boolean,
    private readonly installer: Installer,
  ) {
    const { type } = ordering.numbers;
    const traits = { solver: this, fixity: infix(0, 'none') };
    this.family = installer.declare(isStrict ? '>' : '>=', arrows(type, type, TYPE), traits);
  }

  declareAddition(): void {
    const { family } = this;
    const { plus, type } = this.ordering.numbers;
    const sums = [bound(3), bound(2)].map((side) => constant(plus, [side, bound(1)]));
    const rule = pi('', constant(family, [bound(2), bound(1)]), constant(family, sums), false);
    this.addToBothSides = this.installer.declare(`+${family.name}`, forAll('XYZ', type, rule), { implicit: 2 });
  }

  /** Returns a literal such as `5>0`, if the value makes that true. */
  fact(value: Fraction): ConstantRoot | undefined {
    if (this.isStrict ? value.lte(ZERO) : value.lt(ZERO)) return undefined;
    const sides = [value, ZERO].map((side) => this.ordering.numbers.literal(side));
    return proofLiteral(`${sides[0].head.name}${this.family.name}0`, constant(this.family, sides));
  }

  readFacts(): void {
    const suffix = `${this.family.name}0`;
    this.installer.readLiterals((name) => {
      const value = name.endsWith(suffix) ? this.ordering.numbers.parse(name.slice(0, -suffix.length)) : undefined;
      return value && this.fact(value)?.head;
    });
  }

  solve({ args }: ConstantRoot, unifier: Unifier, level: number): Term | undefined {
    const { ordering, isStrict } = this;
    const { numbers } = ordering;
    const algebra = numbers.algebra();
    const [larger, smaller] = args.map((side) => numbers.read(side, algebra));
    const difference = algebra.subtract(larger, smaller);
    const [excess, zero] = [numbers.write(difference, algebra), numbers.literal(ZERO)];
    let proof: Term | undefined;
    if (difference.monomials.size === 0) proof = ordering.proofOf(difference.constant, isStrict);
    else {
      const type = constant(this.family, [excess, zero]);
      proof = free(unifier.unknown(type, level));
      if (!assume(ordering, unifier, { excess, isStrict, type, proof })) return undefined;
    }
    if (proof === undefined || (smaller.monomials.size === 0 && isZero(smaller.constant))) return proof;
    return constant(this.addToBothSides as Constant, [excess, zero, args[1], proof]);
  }
}

function forAll(names: string, type: Term, body: Term): Term {
  return [...names].reduceRight((inner, name) => pi(name, type, inner, true), body);
}

function orderRationals(numbers: Numbers, installer: Installer): void {
  const zero = numbers.literal(ZERO);
  const proofOf = (value: Fraction, isStrict: boolean): Term | undefined => {
    const positive = greater.fact(value);
    if (isStrict) return positive;
    return isZero(value) ? constant(reflexive) : positive && constant(weaken, [numbers.literal(value), zero, positive]);
  };
  const ordering = { numbers, isIntegral: false, proofOf };
  const greater: Comparison = new Comparison(ordering, true, installer);
  const atLeast = new Comparison(ordering, false, installer);
  greater.declareAddition();
  atLeast.declareAddition();
  greater.readFacts();
  const [premise, conclusion] = [
    constant(greater.family, [bound(1), bound(0)]),
    constant(atLeast.family, [bound(2), bound(1)]),
  ];
  const weaken = installer.declare('>>=', forAll('XY', numbers.type, arrows(premise, conclusion)), { implicit: 2 });
  const reflexive = installer.declare('0>=0', constant(atLeast.family, [zero, zero]));
}

function orderIntegers(numbers: Numbers, installer: Installer): void {
  const proofOf = (value: Fraction): Term | undefined => atLeast.fact(value);
  const atLeast: Comparison = new Comparison({ numbers, isIntegral: true, proofOf }, false, installer);
  atLeast.declareAddition();
  atLeast.readFacts();
}

const topic = 'order of numbers';

export const ORDERED_RATIONALS: Domain = {
  name: 'inequality/rationals',
  topic,
  install: (installer) => orderRationals(installer.require(RATIONALS), installer),
};

export const ORDERED_INTEGERS: Domain = {
  name: 'inequality/integers',
  topic,
  install: (installer) => orderIntegers(installer.require(INTEGERS), installer),
};
