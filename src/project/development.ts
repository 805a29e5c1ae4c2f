// A development is a signature with the record of the items that built it. Loading again checks only the new items,
// and those that read something which has changed. The others have their recorded effects repeated.
import { Checker } from '../check/checker.js';
import type { Recall } from '../check/identity.js';
import { pollingWalks, pollWithin } from '../lf/budget.js';
import type { Origin } from '../lf/provenance.js';
import type { Item } from '../syntax/tree.js';
import { Certification, type KernelHost } from './certification.js';
import type { FileKind } from './config.js';
import { Entry, isSameUse, type Use } from './entry.js';
import { LaterFiles } from './later-files.js';
import { outlining } from './outline.js';
import type { EngineSettings } from './settings.js';
import { dialectOf, itemsOf, type Source } from './source.js';
import { KEPT_USES, Unit } from './unit.js';

export interface Monitor extends KernelHost {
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

export interface LoadOptions {
  /** In the last source, leave out the items that end after this offset. */
  upTo?: number;
  /** Pass on the output of the sources from this index on, whether their items are checked or reused. */
  audibleFrom?: number;
  /** The sources before this index stand as they were loaded, whatever the settings were then. */
  settled?: number;
  /** No edit will follow, so what each item reads need not be recorded. */
  final?: boolean;
  /** The kernel's verdicts will be asked for next, so it may begin while the check goes on. */
  certifies?: boolean;
  /** Called before each source whose output is passed on. */
  opening?(source: Source): void;
}

/** A point is a place between two items. */
export interface Point {
  mark: number;
  /** Where the item before the point ends, in the last source. */
  offset: number;
  /** The load gave each item so many steps, and work at the point gets as many. */
  budget?: number;
}

export class Development {
  readonly checker: Checker;
  readonly certification: Certification;
  /** The first `begun` are in the signature, the last of them perhaps in part. The others wait to be reused. */
  readonly units: Unit[] = [];
  private begun = 0;
  /** The files that followed the last unit that is begun, until it was edited. */
  private laterFiles: LaterFiles | undefined;
  private readonly emptyMark: number;
  private checking: Entry | undefined;
  /** The latest come first. */
  private uses: Use[] = [];
  private audible = true;
  private records = true;
  /** Tells the monitor of the file being loaded, once something in it needs a check. */
  private announce: (() => void) | undefined;
  /** Hands the kernel the entries of the file being loaded, up to that count. */
  private handOn: ((count: number) => void) | undefined;

  constructor(private readonly monitor: Monitor) {
    this.checker = new Checker({
      poll: () => monitor.poll(),
      output: (text) => {
        this.checking?.record(text);
        if (this.audible) monitor.output(text);
      },
    });
    this.certification = new Certification(monitor);
    this.emptyMark = this.checker.signature.mark();
  }

  /**
   * Makes the first units those of `sources`. What was loaded after them stays for as long as it is still valid,
   * so the signature may go beyond the point returned. An interrupt keeps the items checked so far.
   */
  load(sources: readonly Source[], settings: EngineSettings, options: LoadOptions = {}): Point {
    const { upTo = Infinity, audibleFrom = Infinity, settled = 0 } = options;
    Object.assign(this.checker.settings, settings);
    this.records = options.final !== true;
    let point = { mark: this.emptyMark, offset: 0 };
    const silently = this.useOf(settings, false);
    let aloud: Use | undefined;
    const submit = options.certifies ? this.certification.headStart(sources) : undefined;
    try {
      sources.forEach((source, index) => {
        const unit = this.unitFor(sources, index);
        this.announce = () => this.monitor.progress(source.document.file, index + 1, sources.length);
        let handed = 0;
        this.handOn = (count) => {
          while (submit && handed < count) submit(unit.entries[handed++]);
        };
        this.audible = index >= audibleFrom;
        if (this.audible) options.opening?.(source);
        const use = this.audible ? (aloud ??= this.useOf(settings, true)) : silently;
        const limit = index === sources.length - 1 ? upTo : Infinity;
        const stands = index < settled && unit.complete && unit.applied === unit.confirmed;
        const count = stands ? unit.confirmed : this.loadUnit(unit, use, limit);
        this.handOn(count);
        point = { mark: unit.markBefore(count), offset: unit.offsetBefore(count) };
      });
    } catch (error) {
      if (submit) this.certification.cancel();
      throw error;
    } finally {
      this.checking = this.announce = this.handOn = undefined;
      this.audible = true;
    }
    return { ...point, budget: settings.itemBudget };
  }

  /** Lists the entries of one of the `count` sources that have just been loaded as far as `end`. */
  entriesOf(index: number, count: number, end: Point): Entry[] {
    const unit = this.units[index];
    return unit.entries.slice(0, unit.countWithin(index < count - 1 ? Infinity : end.offset));
  }

  /** Runs `work` with the signature as it was at `point`. */
  at<T>({ mark, budget = Infinity }: Point, work: () => T): T {
    const { signature } = this.checker;
    if (budget === Infinity) return signature.at(mark, work);
    const poll = pollWithin(budget, () => this.monitor.poll());
    return signature.at(mark, () => pollingWalks(poll, work));
  }

  /** Works as `at` does for each of the points, which are in order, but goes back through the signature only once. */
  atEach<P extends Point>(points: readonly P[], work: (point: P) => void): void {
    if (points.length === 0) return;
    const { signature } = this.checker;
    const [{ mark: first }] = points;
    const changes = signature.changesSince(first);
    signature.at(first, () => {
      for (const point of points) {
        while (signature.mark() < point.mark) signature.perform(changes[signature.mark() - first]);
        this.at(point, () => work(point));
      }
    });
  }

  /** Lets go of all but the present version of each item. */
  dropVersions(): void {
    for (const unit of this.units) unit.versions.clear();
  }

  /** Equal uses are one object, so that each of many units can compare them at no cost. */
  private useOf(settings: EngineSettings, wantsOutput: boolean): Use {
    const wanted = { settings, wantsOutput };
    const use = this.uses.find((each) => isSameUse(each, wanted)) ?? wanted;
    this.uses = [use, ...this.uses.filter((each) => each !== use)].slice(0, KEPT_USES);
    return use;
  }

  private unitFor(sources: readonly Source[], index: number): Unit {
    const { units } = this;
    const source = sources[index];
    if (index >= units.length || !isSameFile(units[index], source)) {
      if (index < this.begun) this.retreatTo(units[index], 0);
      this.begun = index;
      this.laterFiles = undefined;
      const later = units.splice(index);
      const known = later.find((unit) => isSameFile(unit, source));
      const isWanted = (unit: Unit): boolean => unit !== known && sources.some((other) => isSameFile(unit, other));
      units.push(known ?? new Unit(source.document, source.kind), ...later.filter(isWanted));
    }
    const unit = units[index];
    if (index === this.begun) {
      this.begun += this.laterFiles?.restore() ?? 0;
      this.laterFiles = undefined;
    }
    if (index === this.begun) {
      unit.mark = this.checker.signature.mark();
      this.begun++;
    }
    unit.revise(source.document);
    return unit;
  }

  /** Returns how many of its items end within `limit`. */
  private loadUnit(unit: Unit, use: Use, limit: number): number {
    try {
      const count = this.loadItems(unit, use, limit);
      unit.noteServed(use, count);
      return count;
    } finally {
      unit.versions.tidy(unit.entries.length, unit.complete);
    }
  }

  private loadItems(unit: Unit, use: Use, limit: number): number {
    const { entries } = unit;
    let count = Math.min(unit.countServing(use), unit.countWithin(limit));
    for (; count < unit.confirmed; count++) {
      if (entries[count].end > limit) return count;
      if (this.reuse(unit, count, use)) continue;
      const [item] = itemsOf(unit, unit.offsetBefore(count));
      this.check(unit, count, item, use.settings);
    }
    if (unit.complete) return count;

    for (const item of count === 0 && this.records ? outlining(unit) : itemsOf(unit, unit.offsetBefore(count))) {
      if (item.end > limit) return count;
      if (!entries.at(count)?.follow(item)) {
        this.retreatTo(unit, count);
        unit.makeWay(count, item);
      }
      if (!this.reuse(unit, count, use)) this.check(unit, count, item, use.settings);
      unit.confirmed = ++count;
      this.handOn?.(count);
    }
    if (count < unit.applied) this.retreatTo(unit, count);
    unit.finish(count);
    return count;
  }

  private reuse(unit: Unit, index: number, use: Use): boolean {
    this.monitor.poll();
    const entry = unit.entries.at(index);
    if (entry === undefined) return false;
    const holds = entry.serves(use) && (index < unit.applied || this.repeat(unit, index, entry));
    if (!holds) {
      const other = unit.versions.take(entry.fingerprint, (each) => each.serves(use) && this.repeat(unit, index, each));
      if (other === undefined) return false;
      other.moveTo(entry.start);
      unit.replace(index, other);
    }
    const { output } = unit.entries[index];
    if (output && this.audible) this.monitor.output(output);
    return true;
  }

  /** Applies the entry in that place, if all that it read is unchanged. */
  private repeat(unit: Unit, index: number, entry: Entry): boolean {
    const { itemRecord } = entry;
    this.retreatTo(unit, index);
    if (itemRecord === undefined || !this.checker.repeat(itemRecord)) return false;
    entry.caveat = this.checker.caveatOf(itemRecord);
    entry.mark = this.checker.signature.mark();
    unit.applied++;
    return true;
  }

  private check(unit: Unit, index: number, written: Item, settings: EngineSettings): void {
    this.announce?.();
    this.announce = undefined;
    this.retreatTo(unit, index);
    const item = unit.detached(written);
    const entry = (this.checking = new Entry(item, unit, settings));
    entry.moveTo(written.start);
    const source = itemSource(unit.kind, entry);
    const recall: Recall = (content) => unit.versions.recall(content, unit.entries.at(index));
    const check = (): ReturnType<Checker['check']> =>
      this.checker.check(item, source, this.records ? recall : undefined);
    const { diagnostics, caveat, statements, record } = this.monitor.supervise?.(item, source, check) ?? check();
    if (diagnostics.length > 0) entry.diagnostics = diagnostics;
    entry.caveat = caveat;
    if (statements.length > 0) entry.statements = statements;
    entry.itemRecord = record;
    entry.mark = this.checker.signature.mark();
    unit.replace(unit.applied++, entry);
  }

  /** Takes the signature back to just before that item. */
  private retreatTo(unit: Unit, index: number): void {
    if (this.units[this.begun - 1] !== unit) {
      const later = this.units.slice(this.units.indexOf(unit) + 1, this.begun);
      this.laterFiles = new LaterFiles(this.checker.signature, unit, later);
      for (const each of later) each.applied = 0;
      this.begun -= later.length;
    }
    this.checker.signature.rewind(unit.markBefore(index));
    unit.applied = index;
  }
}

function isSameFile(one: Source, other: Source): boolean {
  return one.document.file === other.document.file && one.kind === other.kind;
}
