// A search that can go forward and back. It takes the same steps each time, so to go back is to run it again.
import { hasRunOut, OutOfSteps } from '../../lf/budget.js';
import type { Poll } from '../../lf/interrupt.js';
import type { Step, Stepper } from '../../search/stepper.js';
import type { Query } from '../../check/queries/query.js';
import type { Condition } from './moves.js';

/** One run from the start. */
interface Pass {
  readonly query: Query;
  readonly stepper: Stepper;
  step: Step;
  count: number;
  solutions: number;
}

/** Its methods have to run in the signature in which the query was read. */
export class Replay {
  private current: Pass | undefined;
  private isSpent: (() => boolean) | undefined;

  constructor(
    /** Reads the query afresh. Its search calls `poll`, besides the host's. */
    private readonly open: (poll: Poll) => Query,
  ) {}

  /** A pass begins at the first step. */
  get pass(): Readonly<Pass> {
    return (this.current ??= this.start());
  }

  /** Lets go of the search, which may be very large. */
  reset(): void {
    this.current = undefined;
  }

  /** Takes at least one step. Returns false if the search is over first. After an interrupt it is at some step between. */
  runUntil(isReached: Condition): boolean {
    const pass: Pass = this.pass;
    while (pass.step.port !== 'end') {
      pass.step = pass.stepper.advance();
      pass.count++;
      if (pass.step.port === 'solution') pass.solutions++;
      if (isReached(pass.step)) return true;
    }
    return false;
  }

  /** As `runUntil`, but gives up once `isSpent`, which is asked at each poll. */
  runWithin(isSpent: () => boolean, isReached: Condition): boolean {
    this.current ??= this.start();
    this.isSpent = isSpent;
    try {
      return this.runUntil(isReached);
    } catch (error) {
      if (hasRunOut(this, error)) return false;
      throw error;
    } finally {
      this.isSpent = undefined;
    }
  }

  /** The first step is number 1. */
  goTo(count: number): void {
    if (count < this.pass.count) this.reset();
    const { pass } = this;
    if (count > pass.count) this.runUntil(() => pass.count === count);
  }

  private start(): Pass {
    const query = this.open(() => {
      if (this.isSpent?.()) throw new OutOfSteps(this);
    });
    const stepper = query.stepper();
    stepper.namesUnknowns = true;
    const step = stepper.advance();
    return { query, stepper, step, count: 1, solutions: step.port === 'solution' ? 1 : 0 };
  }
}
