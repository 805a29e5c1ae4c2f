// The signature's terms repeat each other a great deal. Sharing them spares the collector most of its copying.
import { sameElements } from './tables.js';
import { isRoot, Tag, type Term } from './term.js';

const SLOTS = 1 << 15;

function surfaceOf(term: Term): number {
  return (
    term.loose * 31 + (term.tag === Tag.Constant ? term.head.hash : term.tag === Tag.Bound ? term.head : -term.tag)
  );
}

function hashOf(term: Term, depth: number): number {
  let hash = surfaceOf(term);
  if (depth === 0) return hash;
  if (!isRoot(term))
    return (
      Math.imul(hash + (term.tag === Tag.Pi ? hashOf(term.domain, depth - 1) : 0), 131) + hashOf(term.body, depth - 1)
    );
  for (let i = 0; i < term.args.length; i++) hash = (Math.imul(hash, 1_000_003) + hashOf(term.args[i], depth - 1)) | 0;
  return hash;
}

function haveSameParts(one: Term, other: Term): boolean {
  if (isRoot(one)) return isRoot(other) && one.head === other.head && sameElements(one.args, other.args);
  if (isRoot(other) || one.body !== other.body || one.name !== other.name) return false;
  if (one.tag === Tag.Lambda || other.tag === Tag.Lambda) return one.tag === other.tag;
  return one.domain === other.domain && one.dependent === other.dependent;
}

/** A pool remembers one term for each hash, so it never grows. */
export class TermPool {
  private readonly slots = new Array<Term | undefined>(SLOTS).fill(undefined);

  /** Returns an equal term that was seen before, if there is one. The term's parts must have been shared already. */
  share(term: Term): Term {
    const slot = Math.imul(hashOf(term, 2), 0x9e3779b1) >>> 17;
    const known = this.slots[slot];
    return known !== undefined && haveSameParts(known, term) ? known : (this.slots[slot] = term);
  }
}
