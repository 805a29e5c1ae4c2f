// The goal that best explains why a search found nothing.
import { STEPS_BETWEEN_POLLS } from '../../lf/budget.js';
import type { Frame } from '../../search/stepper.js';
import type { Replay } from './replay.js';

/** The answer waits for its explanation, so a longer search gets none. */
const MOST_GOALS = 50_000;
const MOST_WORK = 4_000_000;

interface Failure {
  readonly depth: number;
  readonly count: number;
}

/**
 * Takes the search to the deepest goal that failed without ever succeeding, the last of them if several are as deep.
 * What failed below a goal that succeeded all the same does not count. Returns false if the search, which has
 * posed so many `goals`, is too long.
 */
export function goToDeepestFailure(replay: Replay, goals: number): boolean {
  if (goals > MOST_GOALS) return false;
  let work = 0;
  const isSpent = (): boolean => (work += STEPS_BETWEEN_POLLS) > MOST_WORK;
  const { pass } = replay;
  /** The deepest failure so far below each goal at work, and under `undefined` below the query. */
  const below = new Map<Frame | undefined, Failure>();
  const hasEnded = replay.runWithin(isSpent, ({ port, frame }) => {
    if (port === 'fail' && !frame.hasSucceeded) {
      const failure = below.get(frame) ?? { depth: frame.depth, count: pass.count };
      if (failure.depth >= (below.get(frame.parent)?.depth ?? 0)) below.set(frame.parent, failure);
    }
    if (port === 'fail') below.delete(frame);
    return port === 'end';
  });
  const deepest = below.get(undefined);
  if (hasEnded && deepest) replay.goTo(deepest.count);
  return hasEnded && deepest !== undefined;
}
