// Searches share their work by steps, so that what they find does not depend on the machine. The clock only ends them.
import { OutOfSteps } from '../../lf/budget.js';

export interface Limits {
  readonly seconds: number;
  /** No one search takes more, but for those that it earns by finding many clauses. */
  readonly steps: number;
  /** Returns a time in milliseconds. */
  now(): number;
}

export const DEFAULT_SECONDS = 10;
const STEPS_BETWEEN_LOOKS = 64;
const SECONDS_BETWEEN_SHOWS = 0.025;
export const FIRST_ROUND = 20_000;
const GROWTH = 4;
const FEW_CLAUSES = 10;
const STEPS_FOR_A_CLAUSE = 1500;

export class Budget {
  private steps = 0;
  private clauses = 0;
  private nextShown = 0;
  private nextLook = STEPS_BETWEEN_LOOKS;
  private readonly start: number;

  /** `showProgress` is called now and then. */
  constructor(
    private readonly limits: Limits,
    private readonly showProgress: () => void = () => {},
  ) {
    this.start = limits.now();
  }

  get seconds(): number {
    return (this.limits.now() - this.start) / 1000;
  }

  get isOutOfTime(): boolean {
    return this.seconds > this.limits.seconds;
  }

  get isSpent(): boolean {
    return this.steps > this.limits.steps || this.isOutOfTime;
  }

  /** Returns the limits of one search within this budget. */
  part(steps = Infinity): Limits {
    const { limits } = this;
    return { ...limits, seconds: limits.seconds - this.seconds, steps: Math.min(limits.steps, steps) };
  }

  /** A search that keeps finding clauses is not stuck, however many cases it has, so each earns it more steps. */
  reward(): void {
    if (++this.clauses <= FEW_CLAUSES) return;
    this.steps -= STEPS_FOR_A_CLAUSE;
    this.nextLook -= STEPS_FOR_A_CLAUSE;
  }

  /** Throws `OutOfSteps` once the time is up, for a step that lasts very long. */
  readonly keepTime = (): void => {
    if (this.isOutOfTime) throw new OutOfSteps(this);
  };

  /** Throws `OutOfSteps`. */
  readonly tick = (poll: () => void, steps = 1): void => {
    if ((this.steps += steps) < this.nextLook) return;
    this.nextLook = this.steps + STEPS_BETWEEN_LOOKS;
    poll();
    if (this.seconds >= this.nextShown) {
      this.showProgress();
      this.nextShown = this.seconds + SECONDS_BETWEEN_SHOWS;
    }
    if (this.isSpent) throw new OutOfSteps(this);
  };
}

/** Yields ever more steps, for searches that take turns, until the budget has no more steps or no more time. */
export function* rounds(whole: Budget): Generator<number> {
  for (let steps = FIRST_ROUND; ; steps *= GROWTH) {
    yield whole.part(steps).steps;
    if (whole.isOutOfTime || whole.part().steps <= steps) return;
  }
}
