// An index of a family's clauses, by the argument that tells them apart best.
import type { Clause } from './clause.js';
import { remembered } from './lists.js';
import { whnf } from './normalise.js';
import { rigidHeadOf, type RigidHead } from './rule.js';
import type { Store } from './store.js';
import { Tag, type Term } from './term.js';

const FEW_HEADS = 8;
/** Fewer clauses are read through more quickly than they are indexed. */
const WORTH_INDEXING = 64;
/** To index a long list costs as much as to read it several times, and many lists are asked only once. */
const QUESTIONS_BEFORE_INDEXING = 4;

interface ArgumentIndex<T> {
  readonly position: number;
  /** Each list has the clauses with that head there, and those with no rigid head, in their order. */
  readonly byHead: Map<RigidHead, readonly T[]>;
  /** The entries of `byHead`, if they are few enough to be read through more quickly. */
  readonly few: readonly { readonly head: RigidHead; readonly clauses: readonly T[] }[] | undefined;
  readonly headless: readonly T[];
}

class ClauseIndex<T extends Pick<Clause, 'head'>> {
  /** The best comes first. */
  private indices: readonly ArgumentIndex<T>[] | undefined = undefined;
  private questions = 0;

  constructor(readonly clauses: readonly T[]) {}

  /** Returns the clauses, less some that cannot match. `args` are in weak head normal form. */
  clausesFor(args: readonly Term[]): readonly T[] {
    const indices = this.indices ?? this.build();
    for (let i = 0; i < indices.length; i++) {
      const { position, byHead, few, headless } = indices[i];
      const head = rigidHeadOf(args[position]);
      if (head === undefined) continue;
      if (few === undefined) return byHead.get(head) ?? headless;
      for (let j = 0; j < few.length; j++) if (few[j].head === head) return few[j].clauses;
      return headless;
    }
    return this.clauses;
  }

  /** Works as `clausesFor` does, but looks only at `positions`, and knows which unknowns the store holds rigid. */
  clausesAt(args: readonly Term[], store: Store | undefined, positions: readonly number[] | undefined): readonly T[] {
    let best = this.clauses;
    for (const { position, byHead, headless } of this.indices ?? this.build()) {
      if (positions?.includes(position) === false) continue;
      const arg = whnf(args[position]);
      const head = arg.tag === Tag.Constant ? arg.head.rigidHead : undefined;
      const isHeld = arg.tag === Tag.Free && arg.head.flexible && store?.isFlexible(arg.head) === false;
      const clauses = head ? (byHead.get(head) ?? headless) : isHeld ? headless : best;
      if (clauses.length < best.length) best = clauses;
    }
    return best;
  }

  private build(): readonly ArgumentIndex<T>[] {
    const isEarly = this.clauses.length >= WORTH_INDEXING && this.questions++ < QUESTIONS_BEFORE_INDEXING;
    return isEarly ? [] : (this.indices = indicesOf(this.clauses));
  }
}

export type { ClauseIndex };

function indicesOf<T extends Pick<Clause, 'head'>>(all: readonly T[]): ArgumentIndex<T>[] {
  if (all.length < 2) return [];
  const indices = all[0].head.args.map((_, position) => {
    const byHead = new Map<RigidHead, T[]>();
    const headless: T[] = [];
    for (const clause of all) {
      const head = rigidHeadOf(clause.head.args[position]);
      if (head !== undefined && !byHead.has(head)) byHead.set(head, headless.slice());
      for (const list of head === undefined ? [headless, ...byHead.values()] : [byHead.get(head)]) list?.push(clause);
    }
    const entries = [...byHead.values()].reduce((sum, list) => sum + list.length, 0);
    const few = byHead.size > FEW_HEADS ? undefined : Array.from(byHead, ([head, clauses]) => ({ head, clauses }));
    return { position, byHead, few, headless, meanLength: entries / byHead.size };
  });
  return indices.filter(({ meanLength }) => meanLength < all.length).sort((a, b) => a.meanLength - b.meanLength);
}

/** The lists never change, so this memo is no state. */
const known = new WeakMap<readonly unknown[], unknown>();

/** The clauses are closed, and their list must never change. */
export function indexOf<T extends Pick<Clause, 'head'>>(clauses: readonly T[]): ClauseIndex<T> {
  return remembered(known, clauses, () => new ClauseIndex(clauses)) as ClauseIndex<T>;
}

/** Returns the clauses, less some that cannot match `args`. */
export function candidatesAmong<T extends Pick<Clause, 'head'>>(
  clauses: readonly T[],
  args: readonly Term[],
  store?: Store,
  positions?: readonly number[],
): readonly T[] {
  return clauses.length < WORTH_INDEXING ? clauses : indexOf(clauses).clausesAt(args, store, positions);
}
