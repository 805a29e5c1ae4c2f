// A lemma such as a congruence can make ever larger terms. A result is of little use if the case never speaks of its terms.
import { conclusion } from '../../lf/normalise.js';
import { Tag, type Term, type Variable } from '../../lf/term.js';
import { mix, rootOf } from './patterns.js';

/** Every bound variable has this hash, so that a term is known again under other binders. */
const BOUND = 0;

/** Visits the hash of each compound term, unless that mentions one of the `fresh`. Returns the hash of the whole. */
function visitParts(term: Term, fresh: readonly Variable[], visit: (hash: number) => void): number | undefined {
  const root = rootOf(term);
  const parts = root.args.map((arg) => visitParts(arg, fresh, visit));
  if (root.tag === Tag.Bound) return BOUND;
  if ((root.tag === Tag.Free && fresh.includes(root.head)) || !parts.every((part) => part !== undefined))
    return undefined;
  const head = root.tag === Tag.Constant ? root.head.hash : mix(root.head.serial, 1);
  if (parts.every((part) => part === BOUND)) return head;
  const hash = parts.reduce(mix, head);
  visit(hash);
  return hash;
}

/** The terms that the facts and the goals of a case speak of. */
export class Vocabulary {
  private readonly known = new Set<number>();

  learn(type: Term): void {
    for (const index of conclusion(type).args) visitParts(index, [], (hash) => this.known.add(hash));
  }

  /** Counts the terms that the types of these results would bring in. What a call itself finds does not count. */
  countNew(results: readonly Variable[]): number {
    const novel = new Set<number>();
    for (const index of results.flatMap(({ type }) => conclusion(type).args))
      visitParts(index, results, (hash) => this.known.has(hash) || novel.add(hash));
    return novel.size;
  }
}
