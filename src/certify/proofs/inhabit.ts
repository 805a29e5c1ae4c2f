// A variable that nothing determines still needs a value, so a small member of its type is looked for.
import type { View } from '../../kernel/signature.js';
import {
  familyOf,
  innermost,
  lambdas,
  openType,
  root,
  shift,
  type Head,
  type Telescope,
  type Term,
} from '../../kernel/term.js';
import type { Unifier } from '../../kernel/unify.js';
import { emptySlots, instantiate, Match, type Slots } from './match.js';

/** What the search needs of a proof's case. */
export type Surroundings = Unifier & { readonly setting: { readonly view: Pick<View, 'constructorsOf'> } };

const MAX_DEPTH = 12;
const MAX_TRIES = 20_000;

/** Fills the `wanted` slots with members of their types, which lie in `context`. Returns false if it finds none. */
export function inhabit(
  present: Surroundings,
  types: Telescope,
  slots: Slots,
  wanted: readonly number[],
  context: Telescope = [],
): boolean {
  if (wanted.length === 0) return true;
  const search = new Inhabitants(present);
  for (let depth = 1; depth <= MAX_DEPTH && search.tries < MAX_TRIES; depth++) {
    if (!search.fill(types, 0, slots, wanted, context, depth).next().done) return true;
  }
  return false;
}

class Inhabitants {
  tries = 0;

  constructor(private readonly present: Surroundings) {}

  /** Yields once for each way to fill the slots. The first type belongs to the slot `offset`. */
  *fill(
    types: Telescope,
    offset: number,
    slots: Slots,
    [slot, ...others]: readonly number[],
    context: Telescope,
    depth: number,
  ): Generator<void> {
    if (slot === undefined) return yield;
    for (const member of this.membersOf(instantiate(types[slot - offset], slots, slot), context, depth)) {
      slots[slot] = member;
      yield* this.fill(types, offset, slots, others, context, depth);
    }
    slots[slot] = undefined;
  }

  private *membersOf(type: Term, outer: Telescope, depth: number): Generator<Term> {
    if (depth === 0) return;
    const { domains, target } = openType(type);
    const context = [...outer, ...domains];
    const family = familyOf(target);
    const heads: Head[] = [
      ...context.keys(),
      ...this.present.variables.filter(({ value }) => value === undefined),
      ...this.present.setting.view.constructorsOf(family),
    ];
    for (const head of heads) {
      const headType = typeof head === 'number' ? shift(context[context.length - 1 - head], head + 1) : head.type;
      if (familyOf(headType) !== family) continue;
      if (++this.tries > MAX_TRIES) return;
      const rule = openType(headType);
      const slots: Slots = [...innermost(context.length), ...rule.domains.map(() => undefined)];
      const match = new Match(this.present, slots);
      if (!match.add(rule.target, target, 0) || match.isStuck) continue;
      // An equation that matching does not decide is tested once all slots are filled.
      const isSure = match.succeeds();
      const fits = (): boolean =>
        isSure || this.present.typing.equal(instantiate(rule.target, slots, slots.length), target);
      const empty = emptySlots(slots);
      const ways = this.fill(rule.domains, context.length, slots, empty, context, depth - 1);
      while (!ways.next().done) {
        if (fits()) yield lambdas(domains.length, root(head, slots.slice(context.length) as Term[]));
      }
    }
  }
}
