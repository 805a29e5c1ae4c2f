// The time that an audited development gets. One endless item must leave time for the theorems beside it.
import type { Deadline } from '../../certify/docket.js';
import { LimitExceeded } from '../../lf/interrupt.js';

/** If the time runs out in the kernel, so much more goes to the theorems on which it has ruled. */
const GRACE_MS = 1000;

export function timeLimitMessage(seconds: number): string {
  return `Stopped to keep within ${seconds} s (raise it with --seconds)`;
}

export class Clock {
  private end: number;
  private endOfShare = Infinity;
  private grace = GRACE_MS;

  constructor(private readonly seconds = Infinity) {
    this.end = Date.now() + 1000 * seconds;
  }

  get deadline(): Deadline {
    return { end: this.end, message: timeLimitMessage(this.seconds) };
  }

  poll(): void {
    const now = Date.now();
    if (now > this.end) [this.end, this.grace] = [this.end + this.grace, 0];
    else if (now <= this.endOfShare) return;
    this.endOfShare = Infinity;
    throw new LimitExceeded(timeLimitMessage(this.seconds));
  }

  /** Gives `work` half of the time that is left. */
  share<T>(work: () => T): T {
    this.endOfShare = (Date.now() + this.end) / 2;
    try {
      return work();
    } finally {
      this.endOfShare = Infinity;
    }
  }
}
