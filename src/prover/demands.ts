// An order allows a recursive call if the call's arguments meet one of these sets of demands.
import type { Order } from '../judgments/claims.js';

export type Relation = '<' | '<=' | '=';

/** The callee's argument at `lower` must stand in the relation to the caller's at `upper`. */
export interface Demand {
  readonly lower: number;
  readonly relation: Relation;
  readonly upper: number;
}

/** Returns the sets of demands, any of which puts the one order in the relation to the other. */
export function demandsOf(lower: Order, relation: Relation, upper: Order): Demand[][] {
  if (lower.tag === 'argument' || upper.tag === 'argument') {
    const isLeaf = lower.tag === 'argument' && upper.tag === 'argument';
    return isLeaf ? [[{ lower: lower.argument, relation, upper: upper.argument }]] : [];
  }
  const combined = (relations: readonly Relation[]): Demand[][] =>
    relations.reduce<Demand[][]>(
      (sets, each, at) =>
        sets.flatMap((set) => demandsOf(lower.orders[at], each, upper.orders[at]).map((more) => [...set, ...more])),
      [[]],
    );
  const equal = lower.orders.map((): Relation => '=');
  const tail = equal.map((): Relation => '<=').slice(0, lower.tag === 'simultaneous' ? undefined : 0);
  const strict = equal.flatMap((_, at) => combined([...equal.slice(0, at), '<', ...tail.slice(at + 1)]));
  return [...(relation === '=' ? [] : strict), ...(relation === '<' ? [] : combined(equal))];
}
