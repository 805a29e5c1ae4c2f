// A file keeps the entries that its text no longer uses, since an edit is often taken back, and most edits only move
// the items below them. Any entry with the right text may be tried, because its record tells whether it still holds.
import type { Identity } from '../check/identity.js';
import { isSameContent, keyOf, type Content } from '../check/sameness.js';
import { append } from '../lf/lists.js';
import type { Entry } from './entry.js';

/** Only so many entries with one text are tried, and so many constants with one key. */
const MAX_TRIED = 16;
/** A file keeps so many entries for each item that it has had at once, and some more for a short file. */
const [KEPT_PER_ITEM, KEPT_BESIDES] = [2, 100];

export class Versions {
  /** The lists of both maps have the latest last. */
  private byText = new Map<string, Entry[]>();
  /** The map is made when a load first checks an item. It keeps entries that were taken, so it is dropped in time. */
  private byKey: Map<string, Identity[]> | undefined = undefined;
  private takenSinceIndexed = 0;
  /** A set keeps its order, so the oldest entry comes first. */
  private entries = new Set<Entry>();
  private isTidy = true;
  private mostItems = 0;

  get isEmpty(): boolean {
    return this.byText.size === 0;
  }

  add(entry: Entry): void {
    this.entries.add(entry);
    this.isTidy = false;
    append(this.byText, entry.fingerprint, entry);
    if (this.byKey) index(this.byKey, entry);
  }

  /** Removes and returns the latest entry with this text that `isWanted`. */
  take(fingerprint: string, isWanted: (entry: Entry) => boolean): Entry | undefined {
    const alike = this.byText.get(fingerprint);
    if (alike === undefined) return undefined;
    for (let at = alike.length - 1; at >= 0 && at >= alike.length - MAX_TRIED; at--) {
      if (!isWanted(alike[at])) continue;
      if (alike.length === 1) this.byText.delete(fingerprint);
      this.entries.delete(alike[at]);
      this.takenSinceIndexed++;
      return alike.splice(at, 1)[0];
    }
    return undefined;
  }

  /** Finds a constant that no item holds. Those of `replaced`, which has the very same text, come first. */
  recall(content: Content, replaced: Entry | undefined): Identity | undefined {
    const fits = (identity: Identity): boolean => !identity.isHeld && isSameContent(identity.content, content);
    const own = replaced?.itemRecord?.identities.find(fits);
    if (own !== undefined || this.isEmpty) return own;
    if (this.byKey === undefined) {
      [this.byKey, this.takenSinceIndexed] = [new Map(), 0];
      for (const entry of this.entries) index(this.byKey, entry);
    }
    const alike = this.byKey.get(keyOf(content)) ?? [];
    while (alike.at(-1)?.isHeld) alike.pop();
    return alike.slice(-MAX_TRIED).findLast(fits);
  }

  /** A load leaves the file, which has so many items. If it has read them all, no entry here waits for its turn. */
  tidy(items: number, isComplete: boolean): void {
    if (isComplete || this.takenSinceIndexed > this.entries.size) this.byKey = undefined;
    this.mostItems = Math.max(this.mostItems, items);
    if (this.isTidy) return;
    this.isTidy = isComplete;
    const limit = KEPT_PER_ITEM * this.mostItems + KEPT_BESIDES;
    if (!isComplete && this.entries.size <= limit) return;
    this.keepOnly([...this.entries].filter((entry) => !isComplete || entry.isWorthKeeping).slice(-limit));
  }

  clear(): void {
    this.keepOnly([]);
  }

  private keepOnly(kept: readonly Entry[]): void {
    const { entries } = this;
    if (kept.length === entries.size) return;
    this.entries = new Set(kept);
    for (const entry of entries) if (!this.entries.has(entry)) entry.discard();
    this.byText = new Map();
    this.byKey = undefined;
    for (const entry of kept) append(this.byText, entry.fingerprint, entry);
  }
}

function index(byKey: Map<string, Identity[]>, { itemRecord }: Entry): void {
  for (const identity of itemRecord?.identities ?? []) append(byKey, identity.key, identity);
}
