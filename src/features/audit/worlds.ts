// The hand-in's world is large enough if each context of the task's world can be made one of its contexts, with the same
// hypotheses of every family that the statement reaches. Any other hypothesis, such as a lemma's case for a variable,
// cannot occur in an input or an output, so either side may have it. Every `some` variable must get a value, though.
import { inhabit, type Surroundings } from '../../certify/proofs/inhabit.js';
import { Match, type Slots } from '../../certify/proofs/match.js';
import {
  Constant,
  expose,
  familyOf,
  Form,
  markMentioned,
  root,
  substitute,
  type Telescope,
  type Term,
} from '../../kernel/term.js';
import { Typing, type Tick } from '../../kernel/typing.js';
import { Unifier } from '../../kernel/unify.js';
import type { Block } from '../../kernel/worlds.js';
import type { Correspondence } from './correspondence.js';
import { Difference } from './pairing.js';

/** Lists the constants of the terms once definitions are unfolded, each after its family. */
function constantsIn(terms: readonly Term[], tick: Tick, found = new Set<Constant>()): Set<Constant> {
  for (const term of terms.map(expose)) {
    tick();
    if (term.form === Form.Root && term.head instanceof Constant) found.add(term.head.family).add(term.head);
    const inner = term.form === Form.Root ? term.args : term.form === Form.Pi ? [term.domain, term.body] : [term.body];
    constantsIn(inner, tick, found);
  }
  return found;
}

function membersOf({ binders, some }: Block, isReached: (family: Constant) => boolean): number[] {
  return [...binders.keys()].filter((at) => at >= some && isReached(familyOf(binders[at])));
}

/** A block with a member that the statement reaches brings in its `some` variables, and whatever that member mentions. */
function reachThrough(correspondence: Correspondence, asked: readonly Block[], given: readonly Block[]): void {
  const { pairing } = correspondence.rules;
  const needed = asked.flatMap((block) => {
    const members = membersOf(block, (family) => correspondence.hasAsked(family));
    const kept = block.binders.map((_, at) => members.includes(at) || (at < block.some && members.length > 0));
    for (const at of members) markMentioned(block.binders[at], at, kept);
    return block.binders.filter((_, at) => kept[at]);
  });
  const wanted = [...constantsIn(needed, pairing.tick)].find((constant) => !correspondence.hasAsked(constant));
  if (wanted === undefined) return;
  // Any choice is sound, since the correspondence checks it. The hand-in's blocks show which namesake they mean.
  const mentioned = constantsIn(
    given.flatMap(({ binders }) => binders),
    pairing.tick,
  );
  const namesake = [...mentioned, ...pairing.handIn.familiesNamed(wanted.name)].find(
    (constant) => constant.name === wanted.name && !correspondence.hasGiven(constant),
  );
  if (namesake === undefined) throw new Difference(`the task's world has ${wanted.name}, which the hand-in lacks`);
  const pair = pairing.pairOf(wanted, namesake);
  if (pair instanceof Difference) throw pair;
  correspondence.include([pair]);
  reachThrough(correspondence, asked, given);
}

/** What has been read of a task's block so far. */
interface Read {
  readonly context: Telescope;
  /** The place in the context of each binder of the block that has one. */
  readonly places: readonly number[];
  readonly unread: readonly number[];
}

/** Reads the members of one block of the task as instances of the hand-in's blocks, in any order that their types allow. */
class BlockReader {
  private readonly types: Term[] = [];
  private readonly members: readonly number[];

  constructor(
    private readonly correspondence: Correspondence,
    private readonly surroundings: Surroundings,
    private readonly asked: Block,
    private readonly world: readonly Block[],
  ) {
    this.members = membersOf(asked, (family) => correspondence.hasAsked(family));
    if (this.members.length === 0) return;
    asked.binders.forEach((type, at) => {
      if (at < asked.some || this.members.includes(at)) this.types[at] = correspondence.translate(type);
    });
  }

  succeeds(): boolean {
    const context = this.types.slice(0, this.asked.some);
    return this.finishes({ context, places: [...context.keys()], unread: this.members });
  }

  private finishes(read: Read): boolean {
    if (read.unread.length === 0) return true;
    return this.world.some((block) => {
      const seats = membersOf(block, (family) => this.correspondence.hasGiven(family));
      return seats.length > 0 && seats.length <= read.unread.length && this.seat(read, block, seats, []);
    });
  }

  /** `chosen` are the task's members for the first of the block's `seats`. */
  private seat(read: Read, block: Block, seats: readonly number[], chosen: readonly number[]): boolean {
    this.surroundings.typing.tick();
    if (chosen.length === seats.length)
      return this.isInstance(read, block, seats, chosen) && this.finishes(this.extended(read, chosen));
    const family = familyOf(block.binders[seats[chosen.length]]);
    const isReady = (member: number): boolean => {
      const mentioned: boolean[] = [];
      markMentioned(this.types[member], member, mentioned);
      return mentioned.every((_, at) => read.places[at] !== undefined || chosen.includes(at));
    };
    return read.unread
      .filter((member) => !chosen.includes(member) && familyOf(this.types[member]) === family && isReady(member))
      .some((member) => this.seat(read, block, seats, [...chosen, member]));
  }

  /** Matching and search only propose values for the `some` variables. The kernel's type checker decides. */
  private isInstance(
    { context, places }: Read,
    block: Block,
    seats: readonly number[],
    chosen: readonly number[],
  ): boolean {
    const { surroundings } = this;
    const { binders, some } = block;
    const inner = [...places];
    const wanted = chosen.map((member, at) => {
      inner[member] = context.length + seats[at] - some;
      return this.typeAt(member, inner);
    });
    const slots: Slots = new Array<undefined>(some).fill(undefined);
    const match = new Match(surroundings, slots);
    if (!seats.every((seat, at) => match.add(binders[seat], wanted[at], seat - some)) || !match.succeeds())
      return false;
    const empty = slots.flatMap((value, slot) => (value === undefined ? slot : []));
    if (!inhabit(surroundings, binders, slots, empty, context)) return false;
    const values = slots as Term[];
    const { typing } = surroundings;
    values.forEach((value, at) => typing.check(value, substitute(binders[at], values, at), [...context]));
    return seats.every((seat, at) => typing.equal(substitute(binders[seat], values, some, seat - some), wanted[at]));
  }

  private extended(read: Read, chosen: readonly number[]): Read {
    const [context, places] = [[...read.context], [...read.places]];
    for (const member of chosen) {
      places[member] = context.length;
      context.push(this.typeAt(member, places));
    }
    return { context, places, unread: read.unread.filter((member) => !chosen.includes(member)) };
  }

  /** Returns the member's type as it reads at its place. The type mentions no binder that lacks a place before it. */
  private typeAt(member: number, places: readonly number[]): Term {
    const values = Array.from({ length: member }, (_, at) => root(Math.max(places[member] - 1 - (places[at] ?? 0), 0)));
    return substitute(this.types[member], values);
  }
}

/** Extends the correspondence by what the task's blocks reach. Throws a `Difference` unless the world is large enough. */
export function requireWorld(
  correspondence: Correspondence,
  asked: readonly Block[],
  given: readonly Block[],
  constructorsOf: (family: Constant) => readonly Constant[],
): void {
  reachThrough(correspondence, asked, given);
  const unifier = new Unifier(new Typing(correspondence.rules.pairing.tick), () => true);
  const surroundings = Object.assign(unifier, { setting: { view: { constructorsOf } } });
  const lacking = asked.find((block) => !new BlockReader(correspondence, surroundings, block, given).succeeds());
  if (lacking) throw new Difference(`its world lacks the contexts of the task's block ${lacking.name}`);
}
