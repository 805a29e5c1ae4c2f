// The inequalities that are not yet decided must stay able to hold together, and what they imply is solved.
import type Fraction from 'fraction.js';
import type { Suspension } from '../../lf/store.js';
import type { Term, Variable } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import { unknownsIn } from './domain.js';
import { fixedVariables } from './integer-points.js';
import type { Numbers } from './numbers.js';
import { commonDivisor, ONE, scalar, ZERO, type Algebra, type Polynomial } from './polynomial.js';
import { decide, withoutSlackRows, type Row } from './simplex.js';

export interface Ordering {
  readonly numbers: Numbers;
  readonly isIntegral: boolean;
  /** Returns the proof of `value > 0` or `value >= 0`, if that is true. */
  proofOf(value: Fraction, isStrict: boolean): Term | undefined;
}

/** The `type` says `excess > 0` or `excess >= 0`. Its proof is an unknown until `excess` is a number. */
interface Inequality {
  readonly excess: Term;
  readonly isStrict: boolean;
  readonly type: Term;
  readonly proof: Term;
}

interface Waiting extends Inequality {
  readonly unknowns: readonly Variable[];
}

/** A system is never changed, so that backtracking only has to put the earlier one back. */
class System implements Suspension {
  readonly blockers: readonly Variable[];

  constructor(
    private readonly ordering: Ordering,
    private readonly unifier: Unifier,
    readonly goals: readonly Waiting[],
  ) {
    this.blockers = [...new Set(goals.flatMap(({ unknowns }) => unknowns))];
  }

  resume(): boolean {
    return settle(this.ordering, this.unifier, this.goals, []);
  }
}

export function assume(ordering: Ordering, unifier: Unifier, inequality: Inequality): boolean {
  const system = unifier.suspensions.find((suspension) => suspension instanceof System);
  unifier.replaceSuspension(system, undefined);
  return settle(ordering, unifier, system?.goals ?? [], [inequality]);
}

function settle(ordering: Ordering, unifier: Unifier, known: readonly Waiting[], added: Inequality[]): boolean {
  const { numbers } = ordering;
  const isChanged = ({ unknowns }: Waiting): boolean => unknowns.some(({ value }) => value !== undefined);
  const unchanged = known.filter((inequality) => !isChanged(inequality));
  const changed: Waiting[] = [];
  for (const inequality of [...known.filter(isChanged), ...added]) {
    const algebra = numbers.algebra();
    const polynomial = numbers.read(inequality.excess, algebra);
    const excess = numbers.write(polynomial, algebra);
    if (polynomial.monomials.size > 0) changed.push({ ...inequality, excess, unknowns: unknownsIn([excess], unifier) });
    else {
      const proof = ordering.proofOf(polynomial.constant, inequality.isStrict);
      if (proof === undefined || !unifier.equate(inequality.proof, proof)) return false;
    }
  }
  const goals = [...unchanged, ...changed];
  if (goals.length > 0) unifier.replaceSuspension(undefined, new System(ordering, unifier, goals));
  return changed.length === 0 || drawConsequences(ordering, unifier, connectedTo(changed, unchanged));
}

/** The others held together before, and share no unknown with these. */
function connectedTo(changed: readonly Waiting[], others: readonly Waiting[]): Waiting[] {
  const connected = new Set(changed);
  const reached = new Set(changed.flatMap(({ unknowns }) => unknowns));
  for (let size = 0; size < connected.size;) {
    size = connected.size;
    for (const other of others) {
      if (connected.has(other) || !other.unknowns.some((unknown) => reached.has(unknown))) continue;
      connected.add(other);
      for (const unknown of other.unknowns) reached.add(unknown);
    }
  }
  return [...connected];
}

/** A product of unknowns counts as a variable of its own. Solving anything here wakes the system again. */
function drawConsequences({ numbers, isIntegral }: Ordering, unifier: Unifier, goals: readonly Waiting[]): boolean {
  const algebra = numbers.algebra();
  const tick = (): void => unifier.tick();
  const columns = new Map<string, { index: number; product: Polynomial }>();
  const toRow = ({ excess, isStrict }: Waiting): Row & { polynomial: Polynomial; isStrict: boolean } => {
    const exact = numbers.read(excess, algebra);
    const polynomial = isIntegral ? tighten(exact, algebra) : exact;
    const coefficients = new Map<number, Fraction>();
    for (const [key, { coefficient, factors }] of polynomial.monomials) {
      const product = { constant: ZERO, monomials: new Map([[key, { coefficient: ONE, factors }]]) };
      const column = columns.get(key) ?? { index: columns.size, product };
      columns.set(key, column);
      coefficients.set(column.index, coefficient);
    }
    return { constant: polynomial.constant, coefficients, polynomial, isStrict };
  };
  const rows = withoutSlackRows(goals.map(toRow));
  const isZero = (polynomial: Polynomial): boolean =>
    numbers.equate(numbers.literal(ZERO), numbers.write(polynomial, algebra), unifier);
  const verdict = decide(rows, tick);
  if (verdict.tag === 'infeasible') return false;
  if (verdict.tight.length > 0)
    return verdict.tight.every((row) => !rows[row].isStrict && isZero(rows[row].polynomial));
  if (!isIntegral) return true;
  const fixed = fixedVariables(rows, tick);
  if (fixed === undefined) return false;
  return [...columns.values()].every(({ index, product }) => {
    const value = fixed.get(index);
    return value === undefined || isZero(algebra.subtract(product, scalar(value)));
  });
}

/** Over the integers, `2 * X - 1 >= 0` says that `X - 1 >= 0`. */
function tighten(polynomial: Polynomial, algebra: Algebra): Polynomial {
  const { constant, monomials } = algebra.scale(polynomial, commonDivisor(polynomial).inverse());
  return { constant: constant.floor(), monomials };
}
