// The log keeps every change to the signature, so it can go back to any declaration and tell what that one used.

export interface Change {
  undo(): void;
  redo(): void;
  /** Tells whether no read that was made after `earlier` could have told this change from it. */
  isLike(earlier: Change): boolean;
}

/** A step is one read or one write. */
export interface Step {
  /** The number of the last recording that has the step, so that no recording has it twice. */
  recordedIn: number;
  /** Does the step again. A read returns whether it still gives the same answer. */
  repeat(): boolean;
}

/** All that some work read and wrote. While the reads hold, the work would do just the same again. */
export type Usage = readonly Step[];

export const UNREPEATABLE: Usage = [{ recordedIn: 0, repeat: () => false }];

class Summary<T> implements Step {
  recordedIn = 0;

  constructor(
    private readonly work: () => T,
    private readonly result: T,
    private readonly same: (one: T, other: T) => boolean,
  ) {}

  repeat(): boolean {
    return this.same(this.work(), this.result);
  }
}

export class DependencyLog {
  private readonly changes: Change[] = [];
  private steps: Step[] | undefined = undefined;
  private recordings = 0;

  get isRecording(): boolean {
    return this.steps !== undefined;
  }

  mark(): number {
    return this.changes.length;
  }

  changesSince(mark: number): Change[] {
    return this.changes.slice(mark);
  }

  perform(change: Change): void {
    change.redo();
    this.changes.push(change);
  }

  rewind(mark: number): void {
    if (this.changes.length > mark) this.discardRecording();
    while (this.changes.length > mark) (this.changes.pop() as Change).undo();
  }

  /** Runs `work` in the state of `mark`, drops what it did, and returns to the present. */
  at<T>(mark: number, work: () => T): T {
    const later = this.changesSince(mark);
    this.rewind(mark);
    try {
      return work();
    } finally {
      this.rewind(mark);
      for (const change of later) this.perform(change);
    }
  }

  /** Returns a function that runs work in the present state, whatever has happened after `since` by then. */
  snapshot(since = 0): <T>(work: () => T) => T {
    const kept = this.changesSince(since);
    return (work) => {
      let shared = 0;
      while (shared < kept.length && kept[shared] === this.changes[since + shared]) shared++;
      return this.at(since + shared, () => {
        for (let next = shared; next < kept.length; next++) this.perform(kept[next]);
        return work();
      });
    };
  }

  /** Runs `work`, and returns what it read and wrote. */
  record(work: () => void): Usage {
    this.recordings++;
    this.steps = [];
    try {
      work();
      return (this.steps as Step[] | undefined)?.slice() ?? UNREPEATABLE;
    } finally {
      this.steps = undefined;
    }
  }

  /** Repeats recorded work if all that it read is unchanged. Otherwise changes nothing and returns false. */
  replay(usage: Usage): boolean {
    const mark = this.mark();
    let done = 0;
    while (done < usage.length && usage[done].repeat()) done++;
    if (done < usage.length) this.rewind(mark);
    return done === usage.length;
  }

  hasNoted(step: Step): boolean {
    return step.recordedIn === this.recordings;
  }

  note(step: Step): void {
    if (this.steps === undefined || step.recordedIn === this.recordings) return;
    step.recordedIn = this.recordings;
    this.steps.push(step);
  }

  /** Makes the work that is being recorded unrepeatable, so that it will be done afresh. */
  discardRecording(): void {
    this.steps = undefined;
  }

  /** Records only what `work` returns, and not how it got there: to repeat it is to run it again. */
  summarise<T>(work: () => T, same: (one: T, other: T) => boolean = Object.is): T {
    const result = this.unrecorded(work);
    if (this.isRecording) this.note(new Summary(work, result, same));
    return result;
  }

  unrecorded<T>(work: () => T): T {
    const { steps } = this;
    this.steps = undefined;
    try {
      return work();
    } finally {
      this.steps = steps;
    }
  }
}
