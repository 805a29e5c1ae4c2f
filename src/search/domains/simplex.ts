// The simplex method decides whether linear inequalities can hold together, in exact arithmetic.
import type Fraction from 'fraction.js';
import { isZero, MINUS_ONE, ONE, ZERO } from './polynomial.js';

/** A row says `constant + Σ coefficient * variable >= 0`. Variables are numbered from 0, and may be negative. */
export interface Row {
  readonly constant: Fraction;
  readonly coefficients: ReadonlyMap<number, Fraction>;
}

type Feasibility =
  | { readonly tag: 'infeasible' }
  /** `tight` is empty if every row is above zero at `point`. Otherwise it has rows that are zero in every solution. */
  | { readonly tag: 'feasible'; readonly point: ReadonlyMap<number, Fraction>; readonly tight: readonly number[] };

/** A line gives a basic variable as a constant plus multiples of the others. */
interface Line {
  constant: Fraction;
  readonly terms: Map<number, Fraction>;
}

const isNegative = (value: Fraction): boolean => value.s < 0n && value.n > 0n;

/** Drops the rows that can always be satisfied, by moving a variable that no other row holds back. */
export function withoutSlackRows<R extends Row>(rows: readonly R[]): readonly R[] {
  for (;;) {
    const [raising, lowering] = [new Set<number>(), new Set<number>()];
    for (const { coefficients } of rows) {
      for (const [variable, value] of coefficients) (isNegative(value) ? lowering : raising).add(variable);
    }
    const isHeld = (variable: number): boolean => raising.has(variable) && lowering.has(variable);
    const held = rows.filter(({ coefficients }) => [...coefficients.keys()].every(isHeld));
    if (held.length === rows.length) return rows;
    rows = held;
  }
}

/**
 * Maximises the margin by which all the rows hold, up to 1. A negative margin means no solution. At zero, the rows
 * that stop it from growing are the equations hidden among the inequalities.
 */
export function decide(rows: readonly Row[], tick: () => void): Feasibility {
  // Row i has the slack variable i, which is never negative. The problem's own variables come after the margin.
  const margin = rows.length + 1;
  const isSlack = (variable: number): boolean => variable < margin;
  const lines = new Map<number, Line>();
  [...rows, { constant: ONE, coefficients: new Map<number, Fraction>() }].forEach(
    ({ constant, coefficients }, slack) => {
      const terms = new Map([...coefficients].map(([variable, value]) => [margin + 1 + variable, value]));
      lines.set(slack, { constant, terms: terms.set(margin, MINUS_ONE) });
    },
  );
  const [lowest] = [...lines].reduce((one, other) => (other[1].constant.lt(one[1].constant) ? other : one));
  pivot(lines, lowest, margin);
  const objective = lines.get(margin) as Line;
  for (;;) {
    tick();
    // Bland's rule, the least variable to enter and to leave, cannot cycle. One without a sign enters once at most.
    const improving = [...objective.terms].filter(([variable, value]) => !isSlack(variable) || !isNegative(value));
    if (improving.length === 0) break;
    const [entering, gain] = improving.reduce((one, other) => (other[0] < one[0] ? other : one));
    let leaving: { variable: number; room: Fraction } | undefined;
    for (const [variable, { constant, terms }] of lines) {
      const rate = terms.get(entering);
      if (rate === undefined || !isSlack(variable) || isNegative(rate) === isNegative(gain)) continue;
      const room = constant.div(rate.abs());
      if (!leaving || (room.compare(leaving.room) || variable - leaving.variable) < 0) leaving = { variable, room };
    }
    pivot(lines, leaving?.variable as number, entering);
  }
  if (isNegative(objective.constant)) return { tag: 'infeasible' };
  const point = new Map<number, Fraction>();
  for (const [variable, { constant }] of lines) if (variable > margin) point.set(variable - margin - 1, constant);
  return { tag: 'feasible', point, tight: isZero(objective.constant) ? [...objective.terms.keys()] : [] };
}

function pivot(lines: Map<number, Line>, leaving: number, entering: number): void {
  const old = lines.get(leaving) as Line;
  const factor = (old.terms.get(entering) as Fraction).inverse().neg();
  old.terms.delete(entering);
  old.terms.set(leaving, MINUS_ONE);
  const terms = new Map([...old.terms].map(([variable, value]) => [variable, value.mul(factor)]));
  const solved = { constant: old.constant.mul(factor), terms };
  lines.delete(leaving);
  for (const line of lines.values()) {
    const times = line.terms.get(entering);
    if (times === undefined) continue;
    line.terms.delete(entering);
    line.constant = line.constant.add(solved.constant.mul(times));
    for (const [variable, value] of terms) {
      const sum = value.mul(times).add(line.terms.get(variable) ?? ZERO);
      if (isZero(sum)) line.terms.delete(variable);
      else line.terms.set(variable, sum);
    }
  }
  lines.set(entering, solved);
}
