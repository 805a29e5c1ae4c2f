// Work is counted in steps, so that a budget gives the same result on every machine.
import type { Poll } from './interrupt.js';

export const STEPS_BETWEEN_POLLS = 4096;

/** Ends the work that has used up `budget`. Budgets nest, so each catches only its own, which `hasRunOut` tells. */
export class OutOfSteps extends Error {
  constructor(readonly budget: object) {
    super('it runs too long for a live check');
  }
}

export function hasRunOut(budget: object, error: unknown): boolean {
  return error instanceof OutOfSteps && error.budget === budget;
}

/** Returns a poll that calls `outer`, and is itself the budget that runs out after so many steps. */
export function pollWithin(steps: number, outer: Poll): Poll {
  const poll = (): void => {
    outer();
    if ((steps -= STEPS_BETWEEN_POLLS) < 0) throw new OutOfSteps(poll);
  };
  return poll;
}

let current: Poll | undefined;
let fuel = STEPS_BETWEEN_POLLS;

/** Counts a step of a walk that has no store at hand. A term can be exponentially larger as a tree than in memory. */
export function tickWalk(): void {
  if (--fuel > 0) return;
  fuel = STEPS_BETWEEN_POLLS;
  current?.();
}

/** Stands for as many ticks as there are steps between two polls. */
export function pollWalk(): void {
  current?.();
}

/** Has `tickWalk` call `poll` while `work` runs. Any function on terms may then throw, as it may for lack of stack. */
export function pollingWalks<T>(poll: Poll, work: () => T): T {
  const outer = current;
  current = poll;
  fuel = STEPS_BETWEEN_POLLS;
  try {
    return work();
  } finally {
    current = outer;
  }
}

/** Work within one step of a search costs nothing until it has lasted for so many polls. */
const FREE_POLLS = 16;

/** One step can meet an exponentially large term. The poll that this returns charges a step that goes on and on. */
export function chargingLongSteps(
  meter: { readonly steps: number },
  outer: Poll,
  spend: (steps: number) => void,
): Poll {
  let [steps, polls] = [meter.steps, 0];
  return () => {
    outer();
    polls = meter.steps === steps ? polls + 1 : 0;
    if (polls > FREE_POLLS) spend(STEPS_BETWEEN_POLLS);
    ({ steps } = meter);
  };
}
