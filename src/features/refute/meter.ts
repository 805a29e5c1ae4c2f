// The meter counts the steps of one search, so that a budget in steps gives the same result on every machine.
import { OutOfSteps, STEPS_BETWEEN_POLLS } from '../../lf/budget.js';
import { CircularType } from '../../lf/generalise.js';
import { LimitExceeded, type Poll } from '../../lf/interrupt.js';
import { whnf } from '../../lf/normalise.js';
import { Tag, type Term, type Variable } from '../../lf/term.js';
import { Unifier } from '../../lf/unify.js';

/** The search stops at the first limit that it reaches. One that is left out does not apply. */
export interface Budget {
  /** The first counterexample is taken as it is, without a search for a smaller one. */
  readonly anyWillDo?: boolean;
  size?: number;
  /** A second has some millions of steps. */
  steps?: number;
  seconds?: number;
}

/** Tells whether a term was too deep or too tangled to work with. */
export function isLimit(error: unknown): boolean {
  return [RangeError, LimitExceeded, CircularType].some((kind) => error instanceof kind);
}

export class Meter {
  steps = 0;
  private nextCheck = 0;
  private testEnd = Infinity;
  private end = Infinity;
  private deadline = Infinity;
  /** Tests run out of steps often, so the signal is made once. */
  private readonly endOfTest = new OutOfSteps({});

  constructor(
    private readonly budget: Budget,
    private readonly poll: Poll,
  ) {
    this.leave(1);
  }

  tick(): void {
    if (++this.steps < this.nextCheck) return;
    this.poll();
    if (this.steps >= this.end || Date.now() >= this.deadline) throw new OutOfSteps(this);
    if (this.steps >= this.testEnd) throw this.endOfTest;
    this.nextCheck = Math.min(this.steps + STEPS_BETWEEN_POLLS, this.end, this.testEnd);
  }

  spend(steps: number): void {
    this.steps += steps - 1;
    this.tick();
  }

  /** From now on, at most this share of the whole budget may be spent. */
  leave(share: number): void {
    const { steps = Infinity, seconds = Infinity } = this.budget;
    this.end = Math.min(this.end, this.steps + share * steps);
    this.deadline = Math.min(this.deadline, Date.now() + share * seconds * 1000);
  }

  /** Returns undefined if `work` needs more steps, or more stack, than it may have. */
  within<T>(steps: number, work: () => T): T | undefined {
    const { testEnd } = this;
    this.testEnd = Math.min(this.steps + steps, testEnd);
    this.nextCheck = Math.min(this.nextCheck, this.testEnd);
    try {
      return work();
    } catch (error) {
      if ((error === this.endOfTest && this.steps < testEnd) || isLimit(error)) return undefined;
      throw error;
    } finally {
      this.testEnd = testEnd;
    }
  }
}

/** Counts its steps, and notes which held unknown made an equation fail. */
export class MeteredUnifier extends Unifier {
  /** Another value of this unknown might have let the search go further. */
  blocker: Variable | undefined = undefined;

  constructor(readonly meter: Meter) {
    super(() => {});
  }

  override tick(): void {
    this.meter.tick();
  }

  override equate(left: Term, right: Term): boolean {
    if (super.equate(left, right)) return true;
    if (this.rigidBelow > 0 && this.rigidBelow < Infinity) this.blocker ??= unknownAt(left) ?? unknownAt(right);
    return false;
  }

  get isSettled(): boolean {
    return this.suspensions.length === 0 && (this.constraints === undefined || this.undecided().length === 0);
  }

  /** Runs `work` for at most `steps`, and takes back all that it solved. */
  trial<T>(steps: number, work: () => T): T | undefined {
    const { rigidBelow } = this;
    try {
      return this.tentatively(() => this.meter.within(steps, work));
    } finally {
      this.rigidBelow = rigidBelow;
    }
  }

  /** Holds the unknowns that exist, for the rest of a trial. What succeeds then does so for all their values. */
  hold(): void {
    this.rigidBelow = this.nextSerial;
    this.blocker = undefined;
    if (this.constraints !== undefined) this.setConstraints(undefined);
  }
}

function unknownAt(term: Term): Variable | undefined {
  for (term = whnf(term); term.tag === Tag.Lambda;) term = whnf(term.body);
  return term.tag === Tag.Free && term.head.flexible ? term.head : undefined;
}
