// Decides whether outputs exist. Depth-first search settles most cases, and saturation takes turns with it in the rest.
import { familyOf } from '../../lf/normalise.js';
import type { FreeRoot } from '../../lf/term.js';
import type { Tools } from './goal.js';
import { inhabit, type Wanted } from './inhabit.js';
import { Saturation } from './saturate.js';

/** Saturation comes in sooner where some rule is likely to need it. */
const FIRST_TURN = { circular: 2500, other: 10_000 };
/** The answers are kept whole, or else cut at one of the other depths. */
const DEPTHS = [Infinity, 1, 2, 3];

/** The terms are unknowns, and stay so. It ends only by a step limit if it cannot decide. */
export function findOutputs(wanted: Wanted, tools: Tools): 'found' | 'none' | 'undecided' {
  const { unifier, occurrence } = tools;
  const mayLoop = wanted.terms.some((term) => occurrence.hasCircularRule(familyOf((term as FreeRoot).head.type)));
  if (unifier.rigidBelow > 0) return unifier.tentatively(() => inhabit(wanted, tools));
  const saturations = DEPTHS.map((depth) => () => new Saturation(wanted.context, tools, depth).decide(wanted.terms));
  const searches = new Set([() => inhabit(wanted, tools), ...saturations]);
  for (let steps = mayLoop ? FIRST_TURN.circular : FIRST_TURN.other; searches.size > 0; steps *= 4) {
    for (const search of searches) {
      const before = unifier.meter.steps;
      const result = unifier.trial(steps, search);
      if (result === 'found' || result === 'none') return result;
      // More steps would not help a search that has ended, or has met another limit.
      if (unifier.meter.steps - before < steps) searches.delete(search);
    }
  }
  return 'undecided';
}
