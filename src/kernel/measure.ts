// What a proof knows about heights, and whether that makes a measure fall.
import type { Setting } from './cases.js';
import type { Claim, Comparison } from './claim.js';
import { Heights, type Inequality, type Measured } from './height.js';
import { refuse } from './refusal.js';
import { lambdas, pis, type Constant, type Telescope, type Term } from './term.js';

/** At least one of these holds. */
export type Fact = readonly Inequality[];

export type Measure = readonly (number | { readonly input: number; readonly floor: Constant })[];

/** Values for the binders of a claim, under some hypotheses. */
export interface Use {
  readonly claim: Claim;
  readonly hypotheses: Telescope;
  readonly values: readonly Term[];
}

/** A function is as high as its body. */
function measured({ claim, hypotheses, values }: Use, binder: number): Measured {
  return { term: lambdas(hypotheses.length, values[binder]), type: pis(hypotheses, claim.binders[binder]) };
}

export function inequalityOf(use: Use, { smaller, larger, isStrict, floor }: Comparison): Inequality {
  return { smaller: measured(use, smaller), larger: measured(use, larger), isStrict, floor };
}

/** Returns the facts, followed by what the claim promises of these values. */
export function withPromises(facts: readonly Fact[], use: Use): readonly Fact[] {
  const { promises } = use.claim;
  if (promises.length === 0) return facts;
  return facts.concat(promises.map((alternatives) => alternatives.map((each) => inequalityOf(use, each))));
}

export function checkMeasure(measure: Measure, { isInput }: Claim): void {
  const isNatural = (place: Measure[number]): boolean =>
    typeof place === 'number' ? Number.isSafeInteger(place) && place >= 0 : isInput[place.input] === true;
  if (!measure.every(isNatural)) refuse('a measure has a place that is neither a natural number nor an input');
}

/** Rule Descent, for one place. Tells whether the callee's measure is lower there, or without `isStrict` no higher. */
export function compareAt(
  setting: Setting,
  place: number,
  isStrict: boolean,
  callee: Use & { readonly measure: Measure },
  caller: Use & { readonly measure: Measure },
  facts: readonly Inequality[],
): boolean {
  const lower = callee.measure.at(place);
  const upper = caller.measure.at(place);
  if (typeof lower === 'number' && typeof upper === 'number') return isStrict ? lower < upper : lower <= upper;
  if (typeof lower !== 'object' || typeof upper !== 'object') return false;
  const heights = new Heights(setting, upper.floor);
  const goal = { smaller: measured(callee, lower.input), larger: measured(caller, upper.input), isStrict };
  return heights.countsAs(lower.floor) && heights.follows(goal, facts);
}
