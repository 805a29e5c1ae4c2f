// Polynomials have rational coefficients, and are over atoms, which are the terms that arithmetic cannot look into.
import Fraction from 'fraction.js';
import { LimitExceeded } from '../../lf/interrupt.js';
import type { Term } from '../../lf/term.js';
import { sameAtom } from './domain.js';

export const ZERO = new Fraction(0);
export const ONE = new Fraction(1);
export const MINUS_ONE = new Fraction(-1);

export interface Monomial {
  /** The coefficient is never zero. */
  readonly coefficient: Fraction;
  /** The numbers of atoms, in the order written. */
  readonly factors: readonly number[];
}

export interface Polynomial {
  readonly constant: Fraction;
  /** The monomials are in the order written, and keyed by their sorted factors. */
  readonly monomials: ReadonlyMap<string, Monomial>;
}

const NO_MONOMIALS: Polynomial['monomials'] = new Map();
const MAX_PRODUCTS = 250_000;

export function isZero({ n }: Fraction): boolean {
  return n === 0n;
}

export function scalar(constant: Fraction): Polynomial {
  return { constant, monomials: NO_MONOMIALS };
}

export function without({ constant, monomials }: Polynomial, key: string): Polynomial {
  return { constant, monomials: new Map([...monomials].filter(([other]) => other !== key)) };
}

/** Returns the greatest common divisor of the coefficients, of which there must be at least one. */
export function commonDivisor({ monomials }: Polynomial): Fraction {
  return [...monomials.values()].reduce((divisor, { coefficient }) => divisor.gcd(coefficient), ZERO);
}

/** Numbers the atoms that it meets. Its polynomials hold until one of the unknowns in them is solved. */
export class Algebra {
  readonly atoms: Term[] = [];

  /** With `isBoolean`, 1 + 1 = 0 and x * x = x. */
  constructor(private readonly isBoolean: boolean) {}

  atom(term: Term): Polynomial {
    let index = this.atoms.findIndex((known) => sameAtom(known, term));
    if (index < 0) index = this.atoms.push(term) - 1;
    return { constant: ZERO, monomials: new Map([[String(index), { coefficient: ONE, factors: [index] }]]) };
  }

  /** Returns the atom that the monomial is a multiple of, if it is linear. */
  soleFactor({ factors }: Monomial): Term | undefined {
    return factors.length === 1 ? this.atoms[factors[0]] : undefined;
  }

  add(left: Polynomial, right: Polynomial): Polynomial {
    const constant = this.reduce(left.constant.add(right.constant));
    if (right.monomials.size === 0) return { constant, monomials: left.monomials };
    const monomials = new Map(left.monomials);
    for (const [key, monomial] of right.monomials) this.include(monomials, key, monomial);
    return { constant, monomials };
  }

  subtract(left: Polynomial, right: Polynomial): Polynomial {
    return this.add(left, this.scale(right, MINUS_ONE));
  }

  scale(polynomial: Polynomial, by: Fraction): Polynomial {
    if (isZero(by)) return scalar(ZERO);
    const constant = this.reduce(polynomial.constant.mul(by));
    if (polynomial.monomials.size === 0) return scalar(constant);
    const monomials = new Map<string, Monomial>();
    for (const [key, { coefficient, factors }] of polynomial.monomials) {
      monomials.set(key, { coefficient: this.reduce(coefficient.mul(by)), factors });
    }
    return { constant, monomials };
  }

  multiply(left: Polynomial, right: Polynomial): Polynomial {
    if (left.monomials.size * right.monomials.size > MAX_PRODUCTS) {
      throw new LimitExceeded('A product here has too many terms to multiply out');
    }
    if (right.monomials.size === 0) return this.scale(left, right.constant);
    const monomials = new Map<string, Monomial>();
    for (const [key, one] of left.monomials) {
      for (const other of right.monomials.values()) {
        const all = [...one.factors, ...other.factors];
        const factors = this.isBoolean ? [...new Set(all)] : all;
        const coefficient = one.coefficient.mul(other.coefficient);
        this.include(monomials, factors.toSorted((a, b) => a - b).join(), { coefficient, factors });
      }
      this.include(monomials, key, { ...one, coefficient: one.coefficient.mul(right.constant) });
    }
    return this.add({ constant: ZERO, monomials }, this.scale(right, left.constant));
  }

  private include(monomials: Map<string, Monomial>, key: string, monomial: Monomial): void {
    const known = monomials.get(key);
    const sum = known ? { ...known, coefficient: this.reduce(known.coefficient.add(monomial.coefficient)) } : monomial;
    if (isZero(sum.coefficient)) monomials.delete(key);
    else monomials.set(key, sum);
  }

  private reduce(value: Fraction): Fraction {
    return this.isBoolean ? (value.n % 2n === 0n ? ZERO : ONE) : value;
  }
}
