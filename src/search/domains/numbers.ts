// The domains `equality/rationals` and `equality/integers`.
import Fraction from 'fraction.js';
import { LimitExceeded } from '../../lf/interrupt.js';
import { patternOf } from '../../lf/invert.js';
import type { Fixity } from '../../lf/signature.js';
import { constant, free, TYPE, type Constant, type ConstantRoot, type FreeRoot, type Term } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import { arrows, enumerating, infix, isUnknown, Literal, type Domain, type Installer } from './domain.js';
import { commonDivisor, MINUS_ONE, ZERO, type Algebra, type Polynomial } from './polynomial.js';
import { Ring, type Operation } from './ring.js';

/** One operation on a larger number would take too long to interrupt. */
const MAX_DIGITS = 100_000;

export class Numbers extends Ring {
  readonly type: Term;
  readonly plus: Constant;
  protected readonly times: Constant;

  constructor(name: string, installer: Installer) {
    super();
    const solver = enumerating(Infinity, (count) => this.literal(new Fraction(count)));
    const type = (this.type = constant(installer.declare(name, TYPE, { solver })));
    const operator = (symbol: string, fixity: Fixity, operation: Operation): Constant => {
      const operatorType = fixity.position === 'infix' ? arrows(type, type, type) : arrows(type, type);
      const declared = installer.declare(symbol, operatorType, { interpreter: this, fixity });
      this.operations.set(declared, operation);
      return declared;
    };
    operator('~', { position: 'prefix', precedence: 9999 }, (algebra, x) => algebra.scale(x, MINUS_ONE));
    this.plus = operator('+', infix(9997, 'left'), (algebra, x, y) => algebra.add(x, y));
    operator('-', infix(9997, 'left'), (algebra, x, y) => algebra.subtract(x, y));
    this.times = operator('*', infix(9998, 'left'), (algebra, x, y) => algebra.multiply(x, y));
    installer.readLiterals((text) => {
      const value = this.parse(text);
      return value && this.literal(value).head;
    });
  }

  parse(text: string): Fraction | undefined {
    const [, sign, numerator, denominator = '1'] = /^(~?)(\d+)(?:\/(0*[1-9]\d*))?$/.exec(text) ?? [];
    if (numerator === undefined) return undefined;
    return new Fraction(BigInt(numerator) * (sign ? -1n : 1n), BigInt(denominator));
  }

  literal(value: Fraction): ConstantRoot {
    const name = `${value.s < 0n && value.n > 0n ? '~' : ''}${value.n}${value.d === 1n ? '' : `/${value.d}`}`;
    if (name.length > MAX_DIGITS) throw new LimitExceeded(`A number here has more than ${MAX_DIGITS} digits`);
    return constant(new Literal(name, this.type, this, value));
  }
}

class Integers extends Numbers {
  override parse(text: string): Fraction | undefined {
    return text.includes('/') ? undefined : super.parse(text);
  }

  protected override solve(polynomial: Polynomial, algebra: Algebra, unifier: Unifier): boolean {
    const reduced = algebra.scale(polynomial, commonDivisor(polynomial).inverse());
    return reduced.constant.d === 1n && super.solve(reduced, algebra, unifier);
  }

  protected override canDivideBy({ n }: Fraction): boolean {
    return n === 1n;
  }

  /** As in Euclid's algorithm, a change of variable leaves the others only their remainders as coefficients. */
  protected override solveRest(polynomial: Polynomial, algebra: Algebra, unifier: Unifier): boolean {
    const [least, ...others] = [...polynomial.monomials.values()]
      .map((monomial) => ({ coefficient: monomial.coefficient, atom: algebra.soleFactor(monomial) as FreeRoot }))
      .filter(({ atom }) => atom !== undefined && isUnknown(atom, unifier) && patternOf(atom) !== undefined)
      .sort((one, other) => one.coefficient.abs().compare(other.coefficient.abs()));
    if (others.length > 0) {
      const { head, args } = least.atom;
      const value = others.reduce(
        (sum, { atom, coefficient }) =>
          algebra.subtract(sum, algebra.scale(algebra.atom(atom), coefficient.div(least.coefficient).floor())),
        algebra.atom(free(unifier.unknown(head.type, head.level), args)),
      );
      if (unifier.trySolve(least.atom, this.write(value, algebra))) {
        return this.equate(this.literal(ZERO), this.write(polynomial, algebra), unifier);
      }
    }
    return super.solveRest(polynomial, algebra, unifier);
  }
}

const topic = 'equality of numbers';

export const RATIONALS: Domain<Numbers> = {
  name: 'equality/rationals',
  topic,
  install: (installer) => new Numbers('rational', installer),
};

export const INTEGERS: Domain<Numbers> = {
  name: 'equality/integers',
  topic,
  install: (installer) => new Integers('integer', installer),
};
