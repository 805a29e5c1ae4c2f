import type { ItemRecord, Outcome } from '../check/checker.js';
import { sameOptions } from '../check/settings.js';
import { UNREPEATABLE } from '../lf/dependency-log.js';
import type { Origin, Span } from '../lf/provenance.js';
import type { Declaration, Item } from '../syntax/tree.js';
import type { Document } from './document.js';
import type { EngineSettings } from './settings.js';
import { syntaxErrorOf } from './source.js';
import { tagOf, type Checked } from './verdict.js';

/** Output longer than this is not kept, and the item is checked again when its output is wanted again. */
const MAX_KEPT_OUTPUT = 1 << 20;

const NONE: readonly never[] = [];

/** A syntax error can depend on the text after the item, so it is part of what the item is. */
export function fingerprintOf(item: Item): string {
  const error = syntaxErrorOf(item);
  return error ? `${item.text}\0${error.span.start - item.start} ${error.message}` : item.text;
}

/** A use is what a load wants of its items. */
export interface Use {
  readonly settings: EngineSettings;
  readonly wantsOutput: boolean;
}

export function isSameUse(one: Use, other: Use): boolean {
  const keys = Object.keys(one.settings) as (keyof EngineSettings)[];
  return one.wantsOutput === other.wantsOutput && keys.every((key) => one.settings[key] === other.settings[key]);
}

/** An entry is what remains of an item once it is checked. It is the origin of whatever the item declared. */
export class Entry implements Origin, Checked {
  readonly file: string;
  readonly tag: Declaration['tag'];
  /** The span at the time of parsing. */
  readonly span: Span;
  shift = 0;
  /** The errors and the caveat are those of the check alone. The kernel may add to them: see verdict.ts. */
  diagnostics: Outcome['diagnostics'] = NONE;
  caveat: Outcome['caveat'] = undefined;
  statements: Outcome['statements'] = NONE;
  /** The signature's mark after the item. */
  mark = 0;
  output: string | undefined = '';
  /** The record is absent until the check has ended, and once the entry is discarded. */
  itemRecord: ItemRecord | undefined = undefined;
  readonly fingerprint: string;

  constructor(
    item: Item,
    readonly unit: { readonly document: Document },
    private readonly settings: EngineSettings,
  ) {
    this.file = unit.document.file;
    this.tag = tagOf(item);
    this.span = { start: item.start, end: item.end };
    this.fingerprint = fingerprintOf(item);
  }

  /** The offsets are into the file's present text. */
  get start(): number {
    return this.span.start + this.shift;
  }

  get end(): number {
    return this.span.end + this.shift;
  }

  /** An item with an error is not typed again just so, and one that a failure above blocked is quick to check. */
  get isWorthKeeping(): boolean {
    const { itemRecord, diagnostics } = this;
    return diagnostics.length === 0 && itemRecord?.caveat?.kind !== 'rests-on-failure';
  }

  get isRepeatable(): boolean {
    return this.itemRecord !== undefined && this.itemRecord.usage !== UNREPEATABLE;
  }

  /** Its constants may live on and point here. They must not keep all that it read alive, and so on without end. */
  discard(): void {
    this.itemRecord = undefined;
    this.statements = NONE;
  }

  record(text: string): void {
    if (this.output === undefined) return;
    this.output = this.output.length + text.length > MAX_KEPT_OUTPUT ? undefined : this.output + text;
  }

  /** Moves to where `item` now stands, if that is this item. */
  follow(item: Item): boolean {
    if (fingerprintOf(item) !== this.fingerprint) return false;
    this.moveTo(item.start);
    return true;
  }

  moveTo(start: number): void {
    this.shift = start - this.span.start;
  }

  /** Tells whether checking the item under `wanted` would add nothing to what is recorded. The width is ignored. */
  serves({ settings: wanted, wantsOutput }: Use): boolean {
    const had = this.settings;
    if (this.itemRecord === undefined || had.unsafe !== wanted.unsafe) return false;
    const { cutShortBy } = this.itemRecord;
    if (cutShortBy && had[cutShortBy] < wanted[cutShortBy] && (wanted.runQueries || !this.isQuery)) return false;
    if (!wanted.runQueries) return true;
    if ((wanted.doubleCheck && !had.doubleCheck) || (this.isQuery && !had.runQueries) || !sameOptions(had, wanted))
      return false;
    if (!wantsOutput) return true;
    if (this.output === undefined || had.echoDeclarations !== wanted.echoDeclarations) return false;
    const searches = this.isQuery || this.tag === 'solve';
    return !searches || (had.trace === wanted.trace && had.echoAnswers === wanted.echoAnswers);
  }

  private get isQuery(): boolean {
    return this.tag === 'query' || this.tag === 'querytabled';
  }
}
