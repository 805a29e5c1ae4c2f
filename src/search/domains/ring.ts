// Numbers and booleans both read terms as polynomials, solve equations between those, and write them back.
import type Fraction from 'fraction.js';
import { expose } from '../../lf/normalise.js';
import { constant, Tag, type Constant, type ConstantRoot, type Root, type Term } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import { isUnknown, Literal, waitOrFail } from './domain.js';
import type { Interpreter } from './meaning.js';
import { Algebra, isZero, ONE, scalar, without, ZERO, type Monomial, type Polynomial } from './polynomial.js';

export type Operation = (algebra: Algebra, ...operands: Polynomial[]) => Polynomial;

export abstract class Ring implements Interpreter {
  protected readonly operations = new Map<Constant, Operation>();
  protected abstract readonly plus: Constant;
  protected abstract readonly times: Constant;
  /** `display` made these sums and products, which must stay as they are when the printer comes to them. */
  private readonly displayed = new WeakSet<Term>();

  abstract literal(value: Fraction): ConstantRoot;

  algebra(): Algebra {
    return new Algebra(false);
  }

  read(term: Term, algebra: Algebra): Polynomial {
    term = expose(term);
    if (term.tag !== Tag.Constant || term.head.interpreter !== this) return algebra.atom(term);
    if (term.head instanceof Literal) return scalar(term.head.value as Fraction);
    const operation = this.operations.get(term.head) as Operation;
    return operation(algebra, ...term.args.map((arg) => this.read(arg, algebra)));
  }

  write(polynomial: Polynomial, { atoms }: Algebra, isForDisplay = false): Root {
    const inOrder = <T>(parts: readonly T[]): readonly T[] => (isForDisplay ? parts.toReversed() : parts);
    const join = (operator: Constant, parts: readonly Term[]): Term =>
      parts.reduce((left, right) => {
        const joined = constant(operator, [left, right]);
        if (isForDisplay) this.displayed.add(joined);
        return joined;
      });
    const products = inOrder([...polynomial.monomials.values()]).map(({ coefficient, factors }) => {
      const terms = inOrder(factors).map((index) => atoms[index]);
      return join(this.times, coefficient.equals(ONE) ? terms : [this.literal(coefficient), ...terms]);
    });
    const needsConstant = products.length === 0 || !isZero(polynomial.constant);
    return join(this.plus, needsConstant ? [this.literal(polynomial.constant), ...products] : products) as Root;
  }

  simplify(term: Term): Root {
    const algebra = this.algebra();
    return this.write(this.read(term, algebra), algebra);
  }

  display(term: ConstantRoot): Root {
    const algebra = this.algebra();
    return this.displayed.has(term) ? term : this.write(this.read(term, algebra), algebra, true);
  }

  equate(own: Term, other: Term, unifier: Unifier): boolean {
    const algebra = this.algebra();
    const difference = algebra.subtract(this.read(other, algebra), this.read(own, algebra));
    if (difference.monomials.size === 0) return isZero(difference.constant);
    return this.solve(difference, algebra, unifier);
  }

  /** Makes a polynomial that has atoms zero. */
  protected solve(polynomial: Polynomial, algebra: Algebra, unifier: Unifier): boolean {
    for (const [key, monomial] of polynomial.monomials) {
      const atom = algebra.soleFactor(monomial);
      if (atom === undefined || !isUnknown(atom, unifier) || !this.canDivideBy(monomial.coefficient)) continue;
      const value = algebra.scale(without(polynomial, key), monomial.coefficient.inverse().neg());
      if (unifier.trySolve(atom, this.write(value, algebra))) return true;
    }
    return this.solveRest(polynomial, algebra, unifier);
  }

  protected canDivideBy(coefficient: Fraction): boolean {
    return !isZero(coefficient);
  }

  /** Solves an equation in which no unknown can be isolated. */
  protected solveRest(polynomial: Polynomial, algebra: Algebra, unifier: Unifier): boolean {
    const monomials: Monomial[] = [...polynomial.monomials.values()];
    const atoms = monomials.flatMap((monomial) => algebra.soleFactor(monomial) ?? []);
    if (atoms.length === 2 && monomials.length === 2) {
      const [one, other] = monomials.map(({ coefficient }) => scalar(coefficient));
      const areOpposite = isZero(algebra.add(one, other).constant);
      if (areOpposite && isZero(polynomial.constant)) return unifier.equate(atoms[0], atoms[1]);
    }
    return waitOrFail(this.write(polynomial, algebra), this.literal(ZERO), unifier);
  }
}
