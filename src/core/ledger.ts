// The signature's state, kept so that it can go back to any declaration and tell what a declaration used.

interface Change {
  undo(): void;
  redo(): void;
}

/** Repeats one read or write. A read returns whether it still gives the same answer. */
type Step = () => boolean;

/** All that some work read and wrote, in order. While the reads hold, the work would do just the same again. */
export type Usage = readonly Step[];

export class Ledger {
  /** Changes whenever something is taken back, so that what was derived from the state can be dropped. */
  epoch = 0;
  /** Present while recording. */
  steps: Step[] | undefined = undefined;
  private readonly changes: Change[] = [];

  mark(): number {
    return this.changes.length;
  }

  perform(change: Change): void {
    change.redo();
    this.changes.push(change);
  }

  /** Starts a new epoch, for a change that takes something back without a rewind. */
  invalidate(): true {
    this.steps?.push(() => this.invalidate());
    this.epoch++;
    return true;
  }

  rewind(mark: number): void {
    if (this.changes.length > mark) this.epoch++;
    while (this.changes.length > mark) (this.changes.pop() as Change).undo();
  }

  /** Runs `work` in the state of `mark`, drops what it did, and returns to the present. */
  at<T>(mark: number, work: () => T): T {
    const later = this.changes.slice(mark);
    this.rewind(mark);
    try {
      return work();
    } finally {
      this.rewind(mark);
      for (const change of later) this.perform(change);
      if (later.length > 0) this.epoch++;
    }
  }

  /** Runs `work`, adding its steps to `steps`; with none given, nothing that it does is recorded. */
  recording<T>(steps: Step[] | undefined, work: () => T): T {
    const outer = this.steps;
    this.steps = steps;
    try {
      return work();
    } finally {
      this.steps = outer;
    }
  }

  /** Repeats recorded work if all that it read is unchanged. Otherwise changes nothing and returns false. */
  replay(usage: Usage): boolean {
    const mark = this.mark();
    if (usage.every((step) => step())) return true;
    this.rewind(mark);
    return false;
  }
}

export function sameElements<T>(one: readonly T[], other: readonly T[]): boolean {
  return one.length === other.length && one.every((element, index) => element === other[index]);
}

/** A map whose values are never changed in place. */
export class Table<K, V> {
  private readonly entries = new Map<K, V | undefined>();

  constructor(
    private readonly ledger: Ledger,
    private readonly same: (one: V, other: V) => boolean = Object.is,
  ) {}

  get(key: K): V | undefined {
    const value = this.entries.get(key);
    if (this.ledger.steps !== undefined) this.recordRead(key, value);
    return value;
  }

  set(key: K, value: V | undefined): boolean {
    const { entries } = this;
    const previous = entries.get(key);
    this.ledger.steps?.push(() => this.set(key, value));
    this.ledger.perform({
      redo: () => entries.set(key, value),
      undo: () => (previous === undefined ? entries.delete(key) : entries.set(key, previous)),
    });
    return true;
  }

  private recordRead(key: K, value: V | undefined): void {
    this.ledger.steps?.push(() => {
      const present = this.entries.get(key);
      return present === value || (present !== undefined && value !== undefined && this.same(present, value));
    });
  }
}

const NONE: readonly never[] = [];

/** A map to lists that only grow. Adding does not count as a read, so it can be repeated after other additions. */
export class ListTable<K, V> {
  private readonly lists = new Map<K, V[]>();

  constructor(private readonly ledger: Ledger) {}

  /** Valid until the table next changes. */
  get(key: K): readonly V[] {
    const list = this.lists.get(key) ?? NONE;
    if (this.ledger.steps !== undefined) {
      const seen = list.slice();
      this.ledger.steps.push(() => sameElements(seen, this.lists.get(key) ?? NONE));
    }
    return list;
  }

  add(key: K, value: V): boolean {
    this.ledger.steps?.push(() => this.add(key, value));
    return this.append(key, value);
  }

  addOnce(key: K, value: V): boolean {
    this.ledger.steps?.push(() => this.addOnce(key, value));
    return this.lists.get(key)?.includes(value) === true || this.append(key, value);
  }

  private append(key: K, value: V): true {
    const { lists } = this;
    this.ledger.perform({
      redo: () => lists.get(key)?.push(value) ?? lists.set(key, [value]),
      undo: () => (lists.get(key)?.length === 1 ? lists.delete(key) : lists.get(key)?.pop()),
    });
    return true;
  }
}
