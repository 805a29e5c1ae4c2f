// A signature, and the record of the items that built it. Loading again redoes only what follows the first change.
import { Checker, type Outcome } from '../check/checker.js';
import type { Origin } from '../syntax/diagnostic.js';
import type { Item } from '../syntax/tree.js';
import type { FileKind } from './config.js';
import type { Document } from './document.js';
import { Entry } from './entry.js';
import { outlining } from './outline.js';
import type { EngineSettings } from './settings.js';
import { dialectOf, itemsOf, type Source } from './source.js';

export interface Monitor {
  /** May throw to end the work. */
  poll(): void;
  output(text: string): void;
  /** Checking, as opposed to reuse, has reached this file. `index` counts from 1. */
  progress(file: string, index: number, total: number): void;
  /** Wraps each check, as opposed to reuse, of an item. */
  supervise?<T>(item: Item, source: ItemSource, check: () => T): T;
}

export type ItemSource = Parameters<Checker['check']>[1];

export function itemSource(kind: FileKind, origin: Origin): ItemSource {
  return { origin, dialect: dialectOf(kind), dynamic: kind === 'twelf' || kind === 'dynamic' };
}

/** A loaded file. Its first `confirmed` entries are the first items of `document`; the rest may be of an older text. */
export class Unit implements Source {
  readonly entries: Entry[] = [];
  confirmed = 0;
  /** The entries are all confirmed, and `document` has no more items. */
  complete = false;

  constructor(
    public document: Document,
    readonly kind: FileKind,
    /** The signature's mark before the file. */
    readonly mark: number,
  ) {}

  markBefore(index: number): number {
    return index === 0 ? this.mark : this.entries[index - 1].mark;
  }

  revise(document: Document): void {
    if (document.text === this.document.text) return;
    const unchanged = commonPrefixLength(document.text, this.document.text);
    // Where an item ends can depend on the start of the next, and a malformed one on anything after it.
    const doubtful = this.entries.findIndex((entry) => entry.tag === 'malformed' || entry.end >= unchanged);
    this.confirmed = Math.max(0, Math.min(this.confirmed, doubtful < 0 ? this.entries.length : doubtful) - 1);
    this.complete = false;
    this.document = document;
  }
}

function commonPrefixLength(one: string, other: string): number {
  let length = 0;
  for (let step = 1 << 16; step >= 1; step >>= 4) {
    const sameAhead = (): boolean => one.slice(length, length + step) === other.slice(length, length + step);
    while (length + step <= one.length && sameAhead()) length += step;
  }
  return length;
}

export interface LoadOptions {
  /** In the last source, leave out the items that end after this offset. */
  upTo?: number;
  /** Pass on the output of the sources from this index on, whether their items are checked or reused. */
  audibleFrom?: number;
  /** The sources before this index stand as they were loaded, whatever the settings were then. */
  settled?: number;
  /** Called before each audible source. */
  opening?(source: Source): void;
}

/** A place between two items. */
export interface Point {
  mark: number;
  /** Where the item before it ends, in the last source. */
  offset: number;
}

export class Development {
  readonly checker: Checker;
  readonly units: Unit[] = [];
  private readonly emptyMark: number;
  private checking: Entry | undefined;
  private audible = true;

  constructor(private readonly monitor: Monitor) {
    this.checker = new Checker({
      poll: () => monitor.poll(),
      output: (text) => {
        this.checking?.record(text);
        if (this.audible) monitor.output(text);
      },
    });
    this.emptyMark = this.checker.signature.mark();
  }

  /**
   * Makes the first units those of `sources`. What was loaded after them stays for as long as it is still valid,
   * so the signature may go beyond the point returned. An interrupt keeps the items checked so far.
   */
  load(sources: readonly Source[], settings: EngineSettings, options: LoadOptions = {}): Point {
    const { upTo = Infinity, audibleFrom = Infinity, settled = 0 } = options;
    Object.assign(this.checker.settings, settings);
    let point = { mark: this.emptyMark, offset: 0 };
    try {
      sources.forEach((source, index) => {
        const unit = this.unitFor(source, index);
        const limit = index === sources.length - 1 ? upTo : Infinity;
        const begin = (): void => this.monitor.progress(source.document.file, index + 1, sources.length);
        this.audible = index >= audibleFrom;
        if (this.audible) options.opening?.(source);
        const count = index < settled && unit.complete ? unit.confirmed : this.loadUnit(unit, settings, limit, begin);
        point = { mark: unit.markBefore(count), offset: unit.entries[count - 1]?.end ?? 0 };
      });
    } finally {
      this.checking = undefined;
      this.audible = true;
    }
    return point;
  }

  /** Runs `work` with the signature as it was at `point`. */
  at<T>({ mark }: Point, work: () => T): T {
    const { signature } = this.checker;
    return signature.at(mark, work);
  }

  private unitFor({ document, kind }: Source, index: number): Unit {
    const old = this.units.at(index);
    if (old?.document.file === document.file && old.kind === kind) {
      old.revise(document);
      return old;
    }
    if (old) this.checker.signature.rewind(old.mark);
    this.units.length = index;
    this.units.push(new Unit(document, kind, this.checker.signature.mark()));
    return this.units[index];
  }

  /** Returns how many of its items end within `limit`. */
  private loadUnit(unit: Unit, settings: EngineSettings, limit: number, begin: () => void): number {
    const { entries } = unit;
    let count = 0;
    for (; count < unit.confirmed; count++) {
      if (entries[count].end > limit) return count;
      if (entries[count].serves(settings)) this.replay(entries[count]);
      else this.discardFrom(unit, count--);
    }
    if (unit.complete) return count;

    let begun = false;
    for (const item of count === 0 ? outlining(unit) : itemsOf(unit, entries[count - 1].end)) {
      if (item.end > limit) return count;
      this.monitor.poll();
      if (entries.at(count)?.follow(item) && entries[count].serves(settings)) {
        this.replay(entries[count]);
      } else {
        if (!begun) begin();
        begun = true;
        this.discardFrom(unit, count);
        entries.push(this.check(item, unit, settings));
      }
      unit.confirmed = ++count;
    }
    if (count < entries.length) this.discardFrom(unit, count);
    unit.complete = true;
    return count;
  }

  private replay({ output }: Entry): void {
    if (output && this.audible) this.monitor.output(output);
  }

  private check(item: Item, unit: Unit, settings: EngineSettings): Entry {
    const entry = (this.checking = new Entry(item, unit, settings));
    const source = itemSource(unit.kind, entry);
    const check = (): Outcome => this.checker.check(item, source);
    const { diagnostics, caveat } = this.monitor.supervise?.(item, source, check) ?? check();
    if (diagnostics.length > 0) entry.diagnostics = diagnostics;
    entry.caveat = caveat;
    entry.mark = this.checker.signature.mark();
    return entry;
  }

  private discardFrom(unit: Unit, index: number): void {
    unit.confirmed = index;
    unit.complete = false;
    if (index === unit.entries.length && unit === this.units.at(-1)) return;
    this.checker.signature.rewind(unit.markBefore(index));
    unit.entries.length = index;
    this.units.length = this.units.indexOf(unit) + 1;
  }
}
