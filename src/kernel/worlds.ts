// A world is a list of blocks. A claim sees only the members whose families lie at or below its own.
import type { Id, InstanceInput } from './input.js';
import type { View } from './signature.js';
import { refuse } from './refusal.js';
import { familyOf, markMentioned, root, shift, substitute, type Constant, type Telescope, type Term } from './term.js';
import type { Typing } from './typing.js';

export interface Block {
  readonly id: Id;
  readonly name: string;
  readonly binders: Telescope;
  /** The family of each binder. */
  readonly families: readonly Constant[];
  /** So many of the first binders are `some` variables. The others are the members. */
  readonly some: number;
}

/** Gives each block as a family sees it, always as the same object. */
export class VisibleBlocks {
  private readonly known = new Map<Constant, Map<Block, Block>>();

  constructor(private readonly view: View) {}

  /** Keeps the members at or below the family, and the binders that those mention. */
  of(block: Block, family: Constant): Block {
    let blocks = this.known.get(family);
    if (blocks === undefined) this.known.set(family, (blocks = new Map()));
    let visible = blocks.get(block);
    if (visible === undefined) blocks.set(block, (visible = this.restrict(block, family)));
    return visible;
  }

  /** Lists the positions of the members that lie at or below the family. */
  membersFor({ families, some }: Block, family: Constant): number[] {
    const positions: number[] = [];
    for (let at = some; at < families.length; at++) if (this.view.isAtOrBelow(families[at], family)) positions.push(at);
    return positions;
  }

  private restrict(block: Block, family: Constant): Block {
    const { binders, some } = block;
    const kept = binders.map(() => false);
    for (const at of this.membersFor(block, family)) kept[at] = true;
    for (let at = binders.length - 1; at >= 0; at--) if (kept[at]) markMentioned(binders[at], at, kept);
    if (!kept.includes(false)) return block;
    const keptFrom = (start: number, end: number): number => kept.slice(start, end).filter(Boolean).length;
    const renamed = (type: Term, at: number): Term =>
      substitute(
        type,
        kept.slice(0, at).map((_, earlier) => root(keptFrom(earlier + 1, at))),
      );
    const visible = binders.flatMap((type, at) => (kept[at] ? renamed(type, at) : []));
    return { ...block, binders: visible, families: visible.map(familyOf), some: keptFrom(0, some) };
  }
}

/** Says which of some hypotheses make up one instance, with the block as the callee sees it. */
export interface Reading {
  readonly block: Block;
  readonly members: InstanceInput['members'];
  readonly some: readonly Term[];
}

/** Rule Context. Checks that the hypotheses at the `required` positions are the members of disjoint instances. */
export function checkReadings(
  typing: Typing,
  context: Telescope,
  required: readonly number[],
  readings: readonly Reading[],
): void {
  const unread = new Set(required);
  for (const { block, members, some } of readings) {
    if (members.length === 0 || members.length !== block.binders.length - block.some || some.length !== block.some) {
      refuse(`an instance of ${block.name} has the wrong size`);
    }
    if (!members.every((position) => unread.delete(position))) refuse('a hypothesis is read twice, or is not there');
    // Rule Order relies on the values lying before the whole instance, here and in any part of it that a callee reads.
    if (members.some((position, at) => position < members[at - 1]))
      refuse('the members of an instance are out of order');
    const [start] = members;
    const before = context.slice(0, start);
    some.forEach((value, at) => typing.check(value, substitute(block.binders[at], some, at), before));
    const values = some.map((value) => shift(value, context.length - start));
    for (const position of members) {
      const expected = substitute(block.binders[values.length], values);
      if (!typing.equal(shift(context[position], context.length - position), expected)) {
        refuse(`a hypothesis does not fit its place in ${block.name}`);
      }
      values.push(root(context.length - 1 - position));
    }
  }
  if (unread.size > 0) refuse('a hypothesis is in no block of the world');
}
