// A search ends when its time or its steps are used up.
import { OutOfSteps } from '../../lf/budget.js';

export interface Limits {
  readonly seconds: number;
  readonly steps: number;
  /** Returns a time in milliseconds. */
  now(): number;
}

export const DEFAULT_SECONDS = 10;
const STEPS_BETWEEN_LOOKS = 256;

export class Budget {
  private steps = 0;
  private readonly start: number;

  /** `showProgress` is called now and then. */
  constructor(
    private readonly limits: Limits,
    private readonly showProgress: () => void,
  ) {
    this.start = limits.now();
  }

  get seconds(): number {
    return (this.limits.now() - this.start) / 1000;
  }

  get shareSpent(): number {
    return Math.max(this.steps / this.limits.steps, this.seconds / this.limits.seconds);
  }

  /** Throws `OutOfSteps`. */
  readonly tick = (poll: () => void): void => {
    if (++this.steps % STEPS_BETWEEN_LOOKS !== 0) return;
    poll();
    this.showProgress();
    if (this.shareSpent > 1) throw new OutOfSteps(this);
  };
}
