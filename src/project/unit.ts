// A unit is one loaded file, whose items are followed from one text to the next.
import { countWhile } from '../lf/lists.js';
import type { Item } from '../syntax/tree.js';
import type { FileKind } from './config.js';
import { Document } from './document.js';
import { type Entry, fingerprintOf, type Use } from './entry.js';
import { commonPrefixLength } from './overlap.js';
import { itemsOf, type Source } from './source.js';
import { Versions } from './versions.js';

export const KEPT_USES = 4;

export class Unit implements Source {
  readonly entries: Entry[] = [];
  /** So many entries are the first items of `document`. The rest may be of an older text. */
  confirmed = 0;
  /** The entries are all confirmed, and `document` has no more items. */
  complete = false;
  /** So many entries have their effects in the signature. */
  applied = 0;
  /** The signature's mark before the file. */
  mark = 0;
  /** No entry is both here and among `entries`. */
  readonly versions = new Versions();
  /** The first `count` entries are known to serve each use in silence. That spares a load the walk over them. */
  private served: { use: Use; count: number }[] = [];
  /** So many of the first entries are known not to be malformed. */
  private wellFormed = 0;
  private isRevised = false;

  constructor(
    public document: Document,
    readonly kind: FileKind,
  ) {}

  markBefore(index: number): number {
    return index === 0 ? this.mark : this.entries[index - 1].mark;
  }

  /** Returns where the item before that one ends. */
  offsetBefore(index: number): number {
    return index === 0 ? 0 : this.entries[index - 1].end;
  }

  /** Returns how many of the confirmed entries end within `limit`. */
  countWithin(limit: number): number {
    return countWhile(this.entries, ({ end }) => end <= limit, this.confirmed);
  }

  /** Returns how many entries are in the signature, and need nothing done for `use`. */
  countServing(use: Use): number {
    const known = this.served.find((each) => each.use === use)?.count ?? 0;
    return Math.min(known, this.applied, this.confirmed);
  }

  /** The first `count` entries have just been loaded for `use`. */
  noteServed(use: Use, count: number): void {
    let silent = this.served.find((each) => each.use === use)?.count ?? 0;
    if (silent >= count) return;
    while (silent < count && !(use.wantsOutput && this.entries[silent].output !== '')) silent++;
    const others = this.served.filter((each) => each.use !== use);
    this.served = [{ use, count: silent }, ...others].slice(0, KEPT_USES);
  }

  revise(document: Document): void {
    if (document.text === this.document.text) return;
    const unchanged = commonPrefixLength(document.text, this.document.text);
    // Where an item ends can depend on the start of the next, and a malformed one on anything after it.
    const before = this.countWithin(unchanged - 1);
    while (this.wellFormed < before && this.entries[this.wellFormed].tag !== 'malformed') this.wellFormed++;
    this.confirmed = Math.max(0, Math.min(before, this.wellFormed) - 1);
    this.complete = false;
    this.isRevised = true;
    this.document = document;
  }

  /** The entries from `index` on, none of them applied, make way for `item`. One that is the same takes its place. */
  makeWay(index: number, item: Item): void {
    this.setAsideFrom(index);
    const known = this.versions.isEmpty ? undefined : this.versions.take(fingerprintOf(item), () => true);
    if (known?.follow(item)) this.entries.push(known);
  }

  /** Puts `entry` in the place of another version of the same item, if there is one there. */
  replace(index: number, entry: Entry): void {
    const old = this.entries.at(index);
    if (old?.isWorthKeeping && old.isRepeatable) this.versions.add(old);
    else old?.discard();
    this.entries[index] = entry;
    this.forgetFrom(index);
  }

  /** The text has ended after `count` items. */
  finish(count: number): void {
    this.setAsideFrom(count);
    this.complete = true;
  }

  private forgetFrom(index: number): void {
    for (const each of this.served) each.count = Math.min(each.count, index);
    this.wellFormed = Math.min(this.wellFormed, index);
  }

  /** The first goes last, so that items with one text get their entries back in order. */
  private setAsideFrom(index: number): void {
    this.forgetFrom(index);
    if (index < this.entries.length) for (const entry of this.entries.splice(index).reverse()) this.versions.add(entry);
  }

  /**
   * Copies the item into a text of its own while the file is being edited, as a slice would keep the whole text alive.
   */
  detached(item: Item): Item {
    if (!this.isRevised) return item;
    // Alone, the text of a malformed item might be read otherwise.
    if (item.declaration.tag === 'malformed') return structuredClone(item);
    if (item.periodError) return item;
    const [copy] = itemsOf({ document: new Document(this.document.file, structuredClone(item.text)), kind: this.kind });
    return copy;
  }
}
