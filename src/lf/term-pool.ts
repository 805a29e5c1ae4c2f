// Declarations repeat small terms, such as `s N` with the same index. To store each once saves about half of a
// signature's terms. Nothing may rely on two equal terms being one, since a slot remembers only its latest term.
import { sameElements } from './tables.js';
import { isRoot, lambda, pi, Tag, withArgs, type Term } from './term.js';

const SLOTS = 1 << 15;

function mix(hash: number, more: number): number {
  return (Math.imul(hash, 0x2f0b4c47) + (hash >> 11) + more) & 0x3fffffff;
}

/** Compares the tops of two terms whose parts have been shared. */
function isCopy(one: Term, other: Term): boolean {
  if (isRoot(one)) return isRoot(other) && one.head === other.head && sameElements(one.args, other.args);
  return other.tag === Tag.Lambda && one.body === other.body && one.name === other.name;
}

export class TermPool {
  private readonly slots = new Array<Term | undefined>(SLOTS);
  /** The hash of the term that `share` last returned. */
  private hash = 0;

  /** Returns an equal term, with parts of earlier ones. A closed part stays, as it may be far larger as a tree. */
  share(term: Term): Term {
    if (term.tag === Tag.Pi) return pi(term.name, this.share(term.domain), this.share(term.body), term.dependent);
    let hash = term.tag === Tag.Bound ? term.head + 1 : term.tag === Tag.Constant ? term.head.hash : 0;
    this.hash = hash;
    if (term.loose === 0 || (isRoot(term) && term.args.length === 0)) return term;
    if (term.tag === Tag.Lambda) return this.known(lambda(term.name, this.share(term.body)), mix(this.hash, 0));
    const args = new Array<Term>(term.args.length);
    for (let i = 0; i < args.length; i++) {
      args[i] = this.share(term.args[i]);
      hash = mix(hash, this.hash);
    }
    return this.known(withArgs(term, args), hash);
  }

  private known(term: Term, hash: number): Term {
    this.hash = hash;
    const slot = (hash ^ (hash >> 15)) % SLOTS;
    const earlier = this.slots[slot];
    return earlier !== undefined && isCopy(term, earlier) ? earlier : (this.slots[slot] = term);
  }
}
