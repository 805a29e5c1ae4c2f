// Keeps a certifier at the signature that it is asked about, and has it do no work twice.
import type { Id } from '../kernel/input.js';
import { OutOfSteps, pollWithin } from '../lf/budget.js';
import { Interrupt, LimitExceeded, type Poll } from '../lf/interrupt.js';
import { Certifier } from './certifier.js';
import type { Ruling, Submission } from './submission.js';

/** The kernel did not come to a ruling. */
export interface Halt {
  readonly tag: 'halted';
  readonly cause: 'budget' | 'limit' | 'internal';
  readonly message: string;
  /** The kernel rules on nothing after it either. It can go on without a proof, but not without a declaration. */
  readonly isFinal: boolean;
}

/** Each submission may take half of the time that is left until `end`, in milliseconds since 1970. */
export interface Deadline {
  readonly end: number;
  readonly message: string;
}

/** A stretch of the signature, which follows the `from` ids of earlier batches. */
export interface Batch {
  readonly from: number;
  readonly ids: readonly Id[];
  /** Each submission may take so many of the kernel's steps. */
  readonly budget: number;
  readonly deadline: Deadline | undefined;
}

export class Docket {
  private readonly certifier: Certifier;
  /** The certifier has yet to rule on these. */
  private readonly filed = new Map<Id, Submission>();
  private readonly ruled: { id: Id; ruling: Ruling | Halt }[] = [];
  /** The certifier's signature is the first so many of `ruled`. Infinity stands for any other signature. */
  private held = 0;
  private meter: Poll;

  constructor(private readonly poll: Poll) {
    this.meter = poll;
    this.certifier = new Certifier(() => this.meter());
  }

  file(submissions: readonly Submission[]): void {
    for (const submission of submissions) this.filed.set(submission.id, submission);
  }

  /** Returns a ruling for each id up to a final halt, and none if an earlier batch was cut short. Throws only `Interrupt`. */
  rule(batch: Batch): (Ruling | Halt)[] {
    const { ruled } = this;
    const { from, ids } = batch;
    const rulings: (Ruling | Halt)[] = [];
    if (from > ruled.length) return rulings;
    for (const id of ids) {
      const at = from + rulings.length;
      try {
        if (ruled.at(at)?.id !== id || ruled[at].ruling.tag === 'halted') this.ruleAt(at, id, batch);
      } catch (error) {
        if (error instanceof Interrupt) throw error;
        ruled.length = at;
        const halt = haltOf(error, !this.certifier.isTheorem(id));
        if (halt.isFinal) return [...rulings, halt];
        ruled.push({ id, ruling: halt });
        this.held = Infinity;
      }
      rulings.push(ruled[at].ruling);
    }
    return rulings;
  }

  private ruleAt(at: number, id: Id, { budget, deadline }: Batch): void {
    const { certifier, ruled } = this;
    this.poll();
    const isAhead = this.held > at;
    ruled.length = at;
    this.held = Infinity;
    if (isAhead) {
      certifier.restart();
      this.meter = this.poll;
      for (const earlier of ruled) {
        if (earlier.ruling.tag === 'halted') certifier.abandon(earlier.id);
        else certifier.resubmit(earlier.id);
      }
    }
    this.meter = pollWithin(budget, deadline ? pollForHalf(deadline, this.poll) : this.poll);
    const submission = this.filed.get(id);
    ruled.push({ id, ruling: submission ? certifier.submit(submission) : certifier.resubmit(id) });
    this.filed.delete(id);
    this.held = at + 1;
  }
}

function pollForHalf({ end, message }: Deadline, outer: Poll): Poll {
  const halfway = (Date.now() + end) / 2;
  return () => {
    if (Date.now() > halfway) throw new LimitExceeded(message);
    outer();
  };
}

function haltOf(error: unknown, isFinal: boolean): Halt {
  const halt = (cause: Halt['cause'], message: string): Halt => ({ tag: 'halted', cause, message, isFinal });
  if (error instanceof OutOfSteps) return halt('budget', 'Not checked: the kernel needs too long for a live check');
  if (error instanceof LimitExceeded) return halt('limit', error.message);
  if (error instanceof RangeError) return halt('limit', 'A term here is too deep or too large for the kernel');
  const cause = error instanceof Error ? error.message : String(error);
  return halt('internal', `Internal error, so this was not certified: ${cause}`);
}
