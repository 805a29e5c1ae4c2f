// In `equality/booleans` a formula is a polynomial modulo 2, in which `||`, the exclusive or, adds and `&` multiplies.
import type Fraction from 'fraction.js';
import { constant, TYPE, type Constant, type ConstantRoot } from '../../lf/term.js';
import { arrows, enumerating, infix, type Domain, type Installer } from './domain.js';
import { Algebra, isZero, ONE, scalar, ZERO } from './polynomial.js';
import { Ring, type Operation } from './ring.js';

const not: Operation = (algebra, x) => algebra.add(x, scalar(ONE));
const xor: Operation = (algebra, x, y) => algebra.add(x, y);
const and: Operation = (algebra, x, y) => algebra.multiply(x, y);
const or: Operation = (algebra, x, y) => xor(algebra, x, xor(algebra, y, and(algebra, x, y)));
const implies: Operation = (algebra, x, y) => not(algebra, xor(algebra, x, and(algebra, x, y)));
const iff: Operation = (algebra, x, y) => not(algebra, xor(algebra, x, y));

class Booleans extends Ring {
  protected readonly plus: Constant;
  protected readonly times: Constant;
  private readonly truth: Constant;
  private readonly falsity: Constant;

  constructor(installer: Installer) {
    super();
    const solver = enumerating(2, (attempt) => this.literal(attempt === 0 ? ONE : ZERO));
    const type = constant(installer.declare('bool', TYPE, { solver }));
    const define = (declared: Constant, operation: Operation): Constant => {
      this.operations.set(declared, operation);
      return declared;
    };
    const binary = (name: string, precedence: number, operation: Operation): Constant => {
      const fixity = infix(precedence, 'left');
      return define(installer.declare(name, arrows(type, type, type), { interpreter: this, fixity }), operation);
    };
    this.truth = define(installer.declare('true', type, { interpreter: this }), () => scalar(ONE));
    this.falsity = define(installer.declare('false', type, { interpreter: this }), () => scalar(ZERO));
    const fixity = { position: 'prefix', precedence: 9999 } as const;
    define(installer.declare('!', arrows(type, type), { interpreter: this, fixity }), not);
    this.plus = binary('||', 9998, xor);
    this.times = binary('&', 9998, and);
    binary('|', 9998, or);
    binary('=>', 9997, implies);
    binary('<=>', 9997, iff);
  }

  literal(value: Fraction): ConstantRoot {
    return constant(isZero(value) ? this.falsity : this.truth);
  }

  override algebra(): Algebra {
    return new Algebra(true);
  }
}

export const BOOLEANS: Domain = {
  name: 'equality/booleans',
  topic: 'booleans',
  install: (installer) => new Booleans(installer),
};
