// The orders that a proof may go by, and which of them its recursive calls obey.
import { calleesOf } from '../../../judgments/call-graph.js';
import type { Order } from '../../../judgments/claims.js';
import { checkMeasures } from '../../../judgments/termination/clauses.js';
import { violationOf } from '../../../judgments/violation.js';
import { conclusion, familyOf, telescope, whnf } from '../../../lf/normalise.js';
import { Tag, type Constant } from '../../../lf/term.js';
import { isDerivation } from '../state.js';
import { combinations, type Trial } from './trial.js';

const MAX_ORDERS = 200;
const MAX_COMPONENTS = 3;

/** The components are compared in turn. Each has the position of one argument for each of the families. */
export interface OrderGuess {
  readonly families: readonly Constant[];
  readonly components: readonly (readonly number[])[];
}

/** Lists the inputs that can get smaller: first those that the clauses take apart, and of the others the derivations. */
function measuresOf({ check }: Trial, family: Constant): number[] {
  const { theory, signature } = check;
  const heads = signature.clauses.get(family).map(({ type }) => conclusion(type));
  const splits = (position: number): number =>
    heads.filter(({ args }) => args[position] && whnf(args[position]).tag === Tag.Constant).length;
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

/** A clause with a hole is left out of the checks, but its calls already show which order is meant. */
function isObeyed(trial: Trial, { families, components }: OrderGuess): boolean {
  const { check } = trial;
  const { theory, signature } = check;
  return trial.tentatively(() => {
    families.forEach((family, index) => {
      const orders = components.map((component): Order => ({ tag: 'argument', argument: component[index] }));
      theory.declareTermination(family, { tag: 'lexicographic', orders }, families);
      for (const clause of signature.clauses.get(family)) theory.illModed.set(clause, undefined);
    });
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

/** Returns the simplest order that the calls obey, or else the likeliest. The modes must be in force. */
export function guessOrder(trial: Trial, group: readonly Constant[]): OrderGuess {
  const singlesOf = (families: readonly Constant[]): number[][] =>
    combinations(
      families.map((family) => measuresOf(trial, family)),
      MAX_ORDERS,
    );
  for (let length = 1; length <= MAX_COMPONENTS; length++) {
    for (const families of arrangementsOf(group)) {
      const found = combinations(Array<number[][]>(length).fill(singlesOf(families)), MAX_ORDERS)
        .filter((components) => new Set(components).size === length)
        .find((components) => isObeyed(trial, { families, components }));
      if (found) return { families, components: found };
    }
  }
  return { families: group, components: singlesOf(group).slice(0, 1) };
}
