// What the directives say, as data.
import { familyOf } from '../lf/normalise.js';
import type { Constant, Pi, Term } from '../lf/term.js';

/** `some {X:A} block {x:B}` is one telescope, whose first `some` binders are the variables to instantiate. */
export interface Block {
  readonly name: string;
  readonly binders: readonly Pi[];
  readonly some: number;
  /** A `%block` declared this constant. An error in the block points into its text. */
  readonly label?: Constant;
}

/** A member is the binder of a block at `position`, which is at least `block.some`. */
export interface BlockMember {
  readonly block: Block;
  readonly position: number;
}

/** Returns the members of the blocks that are assumptions of `family`. */
export function assumptionsIn(world: readonly Block[], family: Constant): BlockMember[] {
  const members: BlockMember[] = [];
  for (const block of world) {
    for (let position = block.some; position < block.binders.length; position++) {
      if (familyOf(block.binders[position].domain) === family) members.push({ block, position });
    }
  }
  return members;
}

/** The type lies under the block's earlier binders. */
export function typeOfMember({ block, position }: BlockMember): Term {
  return block.binders[position].domain;
}

/** A number is the position of an argument. */
export type Order<Leaf = number> =
  | { readonly tag: 'argument'; readonly argument: Leaf }
  | { readonly tag: 'lexicographic' | 'simultaneous'; readonly orders: readonly Order<Leaf>[] };

/** Lists the arguments of an order. Whatever falls in the order falls lexicographically in those. */
export function measuredBy(order: Order): number[] {
  return order.tag === 'argument' ? [order.argument] : order.orders.flatMap(measuredBy);
}

export interface Termination {
  readonly order: Order;
  /** The families declared together. A call to an earlier one may keep the measure, and any other must lower it. */
  readonly group: readonly Constant[];
}

export interface Comparison<Leaf = number> {
  readonly smaller: Order<Leaf>;
  readonly relation: '<' | '<=' | '=';
  readonly larger: Order<Leaf>;
}

/** The term and its type are closed. */
export interface Typed {
  readonly term: Term;
  readonly type: Term;
}

/** A claim compares the arguments of one or two atoms. */
export type Claim = Comparison<Typed>;
