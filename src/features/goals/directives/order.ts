// The orders that a proof may go by, and which of them its recursive calls obey.
import type { Directive } from '../../../authoring/directives.js';
import { calleesOf } from '../../../judgments/call-graph.js';
import { measuredBy, type Order } from '../../../judgments/claims.js';
import { checkMeasures } from '../../../judgments/termination/clauses.js';
import { violationOf } from '../../../judgments/violation.js';
import { conclusion, familyOf, isDerivation, telescope } from '../../../lf/normalise.js';
import type { Constant } from '../../../lf/term.js';
import { constructorOf } from '../../../writing/terms.js';
import { assume } from '../assume.js';
import { combinations, type Trial } from './trial.js';

const MAX_ORDERS = 200;
const MAX_EVEN_ORDERS = 1500;
const MAX_COMPONENTS = 3;

/** The components are compared in turn. Each has the position of one argument for each of the families. */
export interface OrderGuess {
  readonly families: readonly Constant[];
  readonly components: readonly (readonly number[])[];
}

/** Counts the clauses that take this argument apart. */
function splitsOf({ check }: Trial, family: Constant, position: number): number {
  return check.signature.clauses.get(family).filter(({ type }) => constructorOf(conclusion(type).args[position]))
    .length;
}

/** Lists the inputs that can get smaller: first those that the clauses take apart, and of the others the derivations. */
function measuresOf(trial: Trial, family: Constant): number[] {
  const { theory } = trial.check;
  const splits = (position: number): number => splitsOf(trial, family, position);
  const inputs = telescope(family.type).binders.map(({ domain }, position) => ({ domain, position }));
  return inputs
    .filter(({ position }) => position >= family.implicit && theory.modes.get(family)?.[position] === 'input')
    .filter(({ domain }) => theory.subordination.isBelow(familyOf(domain), familyOf(domain)))
    .sort(
      (one, other) =>
        splits(other.position) - splits(one.position) ||
        Number(isDerivation(other.domain)) - Number(isDerivation(one.domain)),
    )
    .map(({ position }) => position);
}

export function ordersOf({ families, components }: OrderGuess): { family: Constant; order: Order }[] {
  return families.map((family, index) => {
    const orders = components.map((component): Order => ({ tag: 'argument', argument: component[index] }));
    return { family, order: orders.length === 1 ? orders[0] : { tag: 'lexicographic', orders } };
  });
}

function declare({ check }: Trial, guess: OrderGuess): void {
  for (const { family, order } of ordersOf(guess)) check.theory.declareTermination(family, order, guess.families);
}

/** A clause with a hole is left out of the checks, but its calls already show which order is meant. */
function isObeyed(trial: Trial, families: readonly Constant[], declareOrder: () => void): boolean {
  const { check } = trial;
  const { theory, signature } = check;
  return trial.tentatively(() => {
    declareOrder();
    for (const clause of families.flatMap((family) => signature.clauses.get(family)))
      theory.illModed.set(clause, undefined);
    // A lemma that is not yet total is no reason against an order.
    const callees = families.flatMap((family) => signature.clauses.get(family)).flatMap(({ type }) => calleesOf(type));
    for (const callee of callees.filter((each) => !theory.terminations.get(each)))
      theory.declareTermination(callee, { tag: 'lexicographic', orders: [] }, [callee]);
    return families.every((family) => violationOf(() => checkMeasures(check, family)) === undefined);
  });
}

/** A call to an earlier family of a `%total` may keep the measure, so each gets its turn to be first or last. */
function arrangementsOf(group: readonly Constant[]): Constant[][] {
  const rotations = group.map((_, first) => [...group.slice(first), ...group.slice(0, first)]);
  return group.length > 2 ? [...rotations, ...rotations.map((each) => each.toReversed())] : rotations;
}

export function isRecursive({ check }: Trial, group: readonly Constant[]): boolean {
  const clauses = group.flatMap((family) => check.signature.clauses.get(family));
  return clauses.some(({ type }) => calleesOf(type).some((callee) => group.includes(callee)));
}

function kindOf(family: Constant, position: number): Constant {
  return familyOf(telescope(family.type).binders[position].domain);
}

/** Returns the simplest order that the calls obey, or else the likeliest. The modes must be in force. */
export function guessOrder(trial: Trial, group: readonly Constant[]): OrderGuess {
  const singlesOf = (families: readonly Constant[]): number[][] =>
    combinations(
      families.map((family) => measuresOf(trial, family)),
      MAX_ORDERS,
    );
  for (let length = 1; length <= MAX_COMPONENTS; length++) {
    for (const families of arrangementsOf(group)) {
      const singles = singlesOf(families);
      // Long orders are too many to try all, but mostly each component compares arguments of one kind.
      const even = singles.filter(
        (single) => new Set(single.map((at, index) => kindOf(families[index], at))).size === 1,
      );
      const tuples = (of: number[][], limit: number): number[][][] =>
        combinations(Array<number[][]>(length).fill(of), limit);
      const found = [...tuples(singles, MAX_ORDERS), ...(length > 1 ? tuples(even, MAX_EVEN_ORDERS) : [])]
        .filter((components) => new Set(components).size === length)
        .find((components) => isObeyed(trial, families, () => declare(trial, { families, components })));
      if (found) return { families, components: found };
    }
  }
  return { families: group, components: singlesOf(group).slice(0, 1) };
}

/**
 * Returns an order that the calls obey where they break that of `total`. Before any call, an order is better if it
 * alone measures what the clauses take apart.
 */
export function betterOrder(trial: Trial, group: readonly Constant[], total: Directive): OrderGuess | undefined {
  const { check } = trial;
  const declareOld = (): void => assume(check, group[0], [total]);
  const old = trial.tentatively(() => {
    declareOld();
    return group.map((family) => check.theory.terminations.get(family));
  });
  if (!old.every((each) => each?.group.length === group.length)) return undefined;
  const hasCalls = isRecursive(trial, group);
  const isSplit = (position: number): boolean => splitsOf(trial, group[0], position) > 0;
  const suits = hasCalls
    ? isObeyed(trial, group, declareOld)
    : old.some((each) => each && measuredBy(each.order).some(isSplit));
  if (suits) return undefined;
  const guess = guessOrder(trial, group);
  const isBetter = hasCalls
    ? isObeyed(trial, guess.families, () => declare(trial, guess))
    : guess.components.flat().some(isSplit);
  return isBetter ? guess : undefined;
}
