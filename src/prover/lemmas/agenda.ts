// A proof gives its lemmas less effort than it has itself, so a chain of lemmas is out of its reach. The agenda keeps the
// conjectures that were left unproved, and takes them up as theorems of their own, the shortest first.
import type { Poll } from '../../lf/interrupt.js';
import { Unifier } from '../../lf/unify.js';
import { isInstance, Keys, type Conjecture } from './conjecture.js';
import type { Theorem, World } from './workshop.js';

export interface Item {
  /** Undefined for the user's theorem. */
  readonly lemma: Theorem | undefined;
  readonly conjecture: Conjecture;
  readonly world: World;
  /** Counts the lemmas between the user's theorem and the item. */
  generation: number;
  /** The lowest goes first. */
  rank: number;
  /** The part of the rank that the item's own lemmas inherit. */
  penalty: number;
  /** The items whose proofs have asked for the conjecture. */
  readonly askers: Set<Item>;
  readonly size: number;
  /** An item is `helped` once a lemma that it asked for has been proved. */
  state: 'new' | 'tried' | 'helped' | 'proved';
}

const MAX_GENERATION = 4;
/** A conjecture may have so many more words than the user's theorem. */
const MAX_GROWTH = 24;
/** In words. An instance of a conjecture that is on the agenda is seldom easier than that one. */
const PENALTY = { generation: 1, instance: 12, shown: 8, place: 4 };

export class Agenda {
  private readonly keys = new Keys();
  private readonly items = new Map<Theorem | undefined, Item>();
  /** The item whose proof is under way. */
  private current: Item;
  readonly root: Item;

  constructor(
    theorem: Conjecture,
    world: World,
    private readonly poll: Poll,
  ) {
    this.root = this.current = this.itemFor(undefined, theorem, world, 0);
  }

  /** Notes that the proof under way has asked for the conjecture, and runs `prove`, which tells whether it was proved. */
  asking(lemma: Theorem, conjecture: Conjecture, world: World, prove: () => boolean): boolean {
    const item = this.items.get(lemma) ?? this.itemFor(lemma, conjecture, world, this.current.generation + 1);
    if (item !== this.current) item.askers.add(this.current);
    const isProved = this.within(item, prove);
    if (isProved) item.state = 'proved';
    return isProved;
  }

  /** Takes up the most promising item. Returns false if there is none. */
  advance(prove: (item: Item, isFirst: boolean) => boolean): boolean {
    const rankOf = ({ lemma, state, rank, generation }: Item): number =>
      state === 'helped' ? -1 - generation - Number(lemma !== undefined) : rank;
    const isDue = ({ state, size, generation }: Item): boolean =>
      (state === 'new' || state === 'helped') && generation <= MAX_GENERATION && size <= this.root.size + MAX_GROWTH;
    const [item] = [...this.items.values()].filter(isDue).sort((one, other) => rankOf(one) - rankOf(other));
    if (item === undefined) return false;
    const isFirst = item.state === 'new';
    item.state = 'tried';
    if (!this.within(item, () => prove(item, isFirst))) return true;
    item.state = 'proved';
    this.help(item.askers);
    return true;
  }

  /** The lemma implies the item whose proof is under way, and so takes that one's turn, if it has the first `place`. */
  promote(lemma: Theorem | undefined, place: number): void {
    const item = lemma && this.items.get(lemma);
    if (item === undefined) return;
    item.penalty = this.current.penalty + PENALTY.place * place;
    item.rank = place === 0 ? Math.min(item.rank, this.current.rank) : item.size + item.penalty;
    item.generation = Math.min(item.generation, this.current.generation);
  }

  /** The items are worth another try, and so are those that imply the user's theorem. */
  help(items: Iterable<Item>): void {
    const foremost = [...this.items.values()].filter(
      ({ lemma, rank, state }) => lemma && rank === 0 && state === 'tried',
    );
    for (const item of [...items, ...foremost]) if (item.state !== 'proved') item.state = 'helped';
  }

  private within(item: Item, prove: () => boolean): boolean {
    const { current } = this;
    this.current = item;
    try {
      return prove();
    } finally {
      this.current = current;
    }
  }

  private itemFor(lemma: Theorem | undefined, conjecture: Conjecture, world: World, generation: number): Item {
    const words = [...conjecture.givens, ...conjecture.goals].flatMap(({ type }) => this.keys.of(type).split(' '));
    const isNothingNew = [...this.items.values()].some(
      (other) =>
        other.state !== 'proved' &&
        other.size <= words.length &&
        isInstance(conjecture, other.conjecture, new Unifier(this.poll)),
    );
    const penalty =
      generation && this.current.penalty + (conjecture.shown ? PENALTY.shown : isNothingNew ? PENALTY.instance : 0);
    const rank = generation && words.length + PENALTY.generation * generation + penalty;
    const item: Item = {
      lemma,
      conjecture,
      world,
      generation,
      rank,
      penalty,
      askers: new Set(),
      size: words.length,
      state: 'new',
    };
    this.items.set(lemma, item);
    return item;
  }
}
