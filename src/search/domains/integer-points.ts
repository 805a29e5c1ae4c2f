// Branch and bound finds the solutions of linear inequalities in whole numbers.
import type Fraction from 'fraction.js';
import { MINUS_ONE, ONE, ZERO } from './polynomial.js';
import { decide, type Row } from './simplex.js';

type Point = ReadonlyMap<number, Fraction>;

/** Where the solutions are unbounded, branching may never end. Past this many branches the question stays open. */
const MAX_BRANCHES = 2000;

/**
 * Returns the variables that have the same value in every whole solution, or undefined if there is no such solution.
 */
export function fixedVariables(rows: readonly Row[], tick: () => void): Point | undefined {
  const first = findPoint(rows, tick);
  if (first === undefined || first === 'unknown') return first && new Map();
  const valueIn = (point: Point, variable: number): Fraction => point.get(variable) ?? ZERO;
  const variables = rows.flatMap(({ coefficients }) => [...coefficients.keys()]);
  const fixed = new Map(variables.map((variable) => [variable, valueIn(first, variable)]));
  for (const [variable, value] of fixed) {
    const other =
      findPoint([...rows, atLeast(variable, value.add(ONE))], tick) ??
      findPoint([...rows, atMost(variable, value.sub(ONE))], tick);
    if (other === undefined) continue;
    fixed.delete(variable);
    if (other === 'unknown') continue;
    for (const [each, known] of fixed) if (!valueIn(other, each).equals(known)) fixed.delete(each);
  }
  return fixed;
}

function atLeast(variable: number, bound: Fraction): Row {
  return { constant: bound.neg(), coefficients: new Map([[variable, ONE]]) };
}

function atMost(variable: number, bound: Fraction): Row {
  return { constant: bound, coefficients: new Map([[variable, MINUS_ONE]]) };
}

function findPoint(rows: readonly Row[], tick: () => void): Point | 'unknown' | undefined {
  // A branch has at most one bound on each side of a variable, by twice its number, plus one for the upper.
  const branches = [new Map<number, Row>()];
  for (const [count, bounds] of branches.entries()) {
    if (count === MAX_BRANCHES) return 'unknown';
    const verdict = decide([...rows, ...bounds.values()], tick);
    if (verdict.tag === 'infeasible') continue;
    const fractional = [...verdict.point].find(([, value]) => value.d !== 1n);
    if (fractional === undefined) return verdict.point;
    const [variable, value] = fractional;
    branches.push(
      new Map(bounds).set(2 * variable, atLeast(variable, value.ceil())),
      new Map(bounds).set(2 * variable + 1, atMost(variable, value.floor())),
    );
  }
  return undefined;
}
