// A unit is one loaded file, whose items are followed from one text to the next.
import type { Item } from '../syntax/tree.js';
import type { FileKind } from './config.js';
import { Document } from './document.js';
import { type Entry, fingerprintOf, type Use } from './entry.js';
import { itemsOf, type Source, syntaxErrorOf } from './source.js';

export class Unit implements Source {
  readonly entries: Entry[] = [];
  /** So many entries are the first items of `document`. The rest may be of an older text. */
  confirmed = 0;
  /** The entries are all confirmed, and `document` has no more items. */
  complete = false;
  /** So many entries have their effects in the signature. */
  applied = 0;
  /** This is the signature's mark before the file. */
  mark = 0;
  /** Every entry is known to serve these uses in silence. That spares each request a walk over them all. */
  servedUses: Use[] = [];
  private isRevised = false;
  /** The present text may yet turn out to have these entries of an older one. Each list has its first entry last. */
  private readonly setAside = new Map<string, Entry[]>();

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

  revise(document: Document): void {
    if (document.text === this.document.text) return;
    const unchanged = commonPrefixLength(document.text, this.document.text);
    // Where an item ends can depend on the start of the next, and a malformed one on anything after it.
    const doubtful = this.entries.findIndex((entry) => entry.tag === 'malformed' || entry.end >= unchanged);
    this.confirmed = Math.max(0, Math.min(this.confirmed, doubtful < 0 ? this.entries.length : doubtful) - 1);
    this.complete = false;
    this.isRevised = true;
    this.servedUses = [];
    this.document = document;
  }

  /** The entries from `index` on, none of them applied, make way for `item`. One that is the same takes its place. */
  makeWay(index: number, item: Item): void {
    for (const entry of this.entries.splice(index).reverse()) {
      const alike = this.setAside.get(entry.fingerprint);
      if (alike) alike.push(entry);
      else this.setAside.set(entry.fingerprint, [entry]);
    }
    const known = this.setAside.size > 0 ? this.setAside.get(fingerprintOf(item))?.pop() : undefined;
    if (known?.follow(item)) this.entries.push(known);
  }

  /** The text has ended after `count` items. */
  finish(count: number): void {
    this.entries.length = count;
    this.setAside.clear();
    this.complete = true;
  }

  /**
   * Copies the item into a text of its own while the file is being edited, as a slice would keep the whole text alive.
   */
  detached(item: Item): Item {
    if (!this.isRevised || syntaxErrorOf(item)) return item;
    const [copy] = itemsOf({ document: new Document(this.document.file, structuredClone(item.text)), kind: this.kind });
    return copy;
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
