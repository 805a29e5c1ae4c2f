// An order suits a proof if its clauses take apart what it measures.
import type { Order } from '../../judgments/claims.js';
import { whnf } from '../../lf/normalise.js';
import { Tag, type Term } from '../../lf/term.js';

/** Lists the positions of the arguments that an order compares. */
export function measuredBy(order: Order): number[] {
  return order.tag === 'argument' ? [order.argument] : order.orders.flatMap(measuredBy);
}

/** Says whether an argument of a head starts with a constructor, under its binders. */
export function isConstructed(argument: Term | undefined): boolean {
  const term = argument && whnf(argument);
  return term?.tag === Tag.Lambda ? isConstructed(term.body) : term?.tag === Tag.Constant;
}
