// A dependency log can record and take back two kinds of state: tables of values, and tables of lists.
import type { Change, DependencyLog, Step } from './dependency-log.js';
import { Constant, type CellChain } from './term.js';

/** A longer list is not copied to be compared later. */
const MAX_RECORDED_LENGTH = 2000;

type Same<V> = (one: V, other: V) => boolean;

export function sameElements<T>(one: readonly T[], other: readonly T[]): boolean {
  if (one.length !== other.length) return false;
  for (let i = 0; i < one.length; i++) if (one[i] !== other[i]) return false;
  return true;
}

/** Compares values that are plain data, without constants or terms. */
export function sameData(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}

/** Recorded steps point straight at a cell, so repeating one looks nothing up. */
interface Cell<V> extends CellChain {
  value: V;
  /** All who read the present value share this step. */
  reading: Step | undefined;
}

/** A constant carries its own cells, which are quick to find and go when it does. The sorts belong to no signature. */
function carrierOf(key: unknown): Constant | undefined {
  return key instanceof Constant && key.role !== 'sort' ? key : undefined;
}

class Cells<K, V> {
  private readonly others = new Map<K, Cell<V>>();

  find(key: K): Cell<V> | undefined {
    const carrier = carrierOf(key);
    if (carrier === undefined) return this.others.get(key);
    let cell = carrier.cells;
    while (cell !== undefined && cell.owner !== this) cell = cell.next;
    return cell as Cell<V> | undefined;
  }

  create(key: K, value: V): Cell<V> {
    const carrier = carrierOf(key);
    const cell: Cell<V> = { owner: this, next: carrier?.cells, value, reading: undefined };
    if (carrier === undefined) this.others.set(key, cell);
    else carrier.cells = cell;
    return cell;
  }
}

function agree<V>(one: V | undefined, other: V | undefined, same: Same<V>): boolean {
  return one === other || (one !== undefined && other !== undefined && same(one, other));
}

class Reading<V> implements Step {
  recordedIn = 0;

  constructor(
    private readonly cell: Cell<V | undefined>,
    private readonly seen: V | undefined,
    private readonly same: Same<V>,
  ) {}

  repeat(): boolean {
    return agree(this.cell.value, this.seen, this.same);
  }
}

abstract class Writing<V> implements Step, Change {
  recordedIn = 0;

  constructor(
    private readonly log: DependencyLog,
    protected readonly cell: Cell<V>,
  ) {}

  abstract undo(): void;
  abstract redo(): void;
  abstract isLike(earlier: Change): boolean;

  repeat(): true {
    this.log.note(this);
    this.log.perform(this);
    return true;
  }
}

class Assignment<V> extends Writing<V | undefined> {
  /** A write is in effect at most once at a time. */
  private previous: V | undefined = undefined;

  constructor(
    log: DependencyLog,
    cell: Cell<V | undefined>,
    private readonly value: V | undefined,
    private readonly same: Same<V>,
  ) {
    super(log, cell);
  }

  redo(): void {
    this.previous = this.cell.value;
    this.cell.value = this.value;
    this.cell.reading = undefined;
  }

  undo(): void {
    this.cell.value = this.previous;
    this.cell.reading = this.previous = undefined;
  }

  isLike(earlier: Change): boolean {
    return earlier instanceof Assignment && earlier.cell === this.cell && agree(earlier.value, this.value, this.same);
  }
}

class Addition<V> extends Writing<V[]> {
  constructor(
    log: DependencyLog,
    cell: Cell<V[]>,
    private readonly element: V,
  ) {
    super(log, cell);
  }

  redo(): void {
    this.cell.value.push(this.element);
    this.cell.reading = undefined;
  }

  undo(): void {
    this.cell.value.pop();
    this.cell.reading = undefined;
  }

  isLike(earlier: Change): boolean {
    return earlier instanceof Addition && earlier.cell === this.cell && earlier.element === this.element;
  }
}

/** A table's values are never changed in place. A read holds for as long as the value is the `same`. */
export class Table<K, V> {
  private readonly cells = new Cells<K, V | undefined>();

  constructor(
    private readonly log: DependencyLog,
    private readonly same: Same<V> = Object.is,
  ) {}

  get(key: K): V | undefined {
    if (!this.log.isRecording) return this.peek(key);
    const cell = this.cells.find(key) ?? this.cells.create(key, undefined);
    this.log.note((cell.reading ??= new Reading(cell, cell.value, this.same)));
    return cell.value;
  }

  /** Reads without recording, so the caller must note a step of its own. */
  peek(key: K): V | undefined {
    return this.cells.find(key)?.value;
  }

  set(key: K, value: V | undefined): void {
    new Assignment(this.log, this.cells.find(key) ?? this.cells.create(key, undefined), value, this.same).repeat();
  }
}

const NONE: readonly never[] = [];

/** The lists only grow. Adding does not count as a read, so it can be repeated after other additions. */
export class ListTable<K, V> {
  private readonly cells = new Cells<K, V[]>();

  private readonly same: Same<V[]>;

  /** A read holds for as long as each element is the `same`. */
  constructor(
    private readonly log: DependencyLog,
    same?: Same<V>,
  ) {
    this.same = same
      ? (one, other) => one.length === other.length && one.every((element, at) => same(element, other[at]))
      : sameElements;
  }

  /** The result is valid until the table next changes. */
  get(key: K): readonly V[] {
    const { log } = this;
    if (!log.isRecording) return this.peek(key);
    const cell = this.cellOf(key);
    if (cell.value.length > MAX_RECORDED_LENGTH) log.discardRecording();
    else log.note((cell.reading ??= new Reading<V[]>(cell, cell.value.slice(), this.same)));
    return cell.value;
  }

  /** Reads without recording, so the caller must note a step of its own. */
  peek(key: K): readonly V[] {
    return this.cells.find(key)?.value ?? NONE;
  }

  add(key: K, value: V): void {
    new Addition(this.log, this.cellOf(key), value).repeat();
  }

  addOnce(key: K, value: V): void {
    if (!this.get(key).includes(value)) this.add(key, value);
  }

  private cellOf(key: K): Cell<V[]> {
    return this.cells.find(key) ?? this.cells.create(key, []);
  }
}
