// Reads hypotheses as instances of the blocks of a callee's world.
import type { Case } from '../../kernel/cases.js';
import type { Claim } from '../../kernel/claim.js';
import type { InstanceInput } from '../../kernel/input.js';
import { familyOf, type Telescope, type Term } from '../../kernel/term.js';
import type { Block } from '../../kernel/worlds.js';
import { encode } from './encode.js';
import { inhabit } from './inhabit.js';
import { emptySlots, Match, type Slots } from './match.js';

/** Returns instances whose members are the hypotheses at `positions`, in order, or undefined if there are none. */
export function findInstances(
  present: Case,
  callee: Claim,
  context: Telescope,
  positions: readonly number[],
): InstanceInput[] | undefined {
  if (positions.length === 0) return [];
  const first = familyOf(context[positions[0]]);
  for (const written of callee.world) {
    if (!written.families.includes(first)) continue;
    const block = present.setting.blocks.of(written, callee.family);
    const size = block.binders.length - block.some;
    if (block.families[block.some] !== first || size > positions.length) continue;
    const members = positions.slice(0, size);
    const some = valuesFor(present, block, context, members);
    const others = some && findInstances(present, callee, context, positions.slice(size));
    if (others !== undefined) return [{ block: block.id, members, some: encode(some as Term[]) }, ...others];
  }
  return undefined;
}

function valuesFor(present: Case, block: Block, context: Telescope, members: readonly number[]): Term[] | undefined {
  const start = members[0];
  const slots: Slots = new Array<undefined>(block.some).fill(undefined);
  const match = new Match(present, slots);
  const fits = (position: number, place: number): boolean => {
    const template = block.binders[block.some + place];
    if (familyOf(template) !== familyOf(context[position])) return false;
    if (position === start + place) return match.add(template, context[position], place);
    // The hypotheses between the members are left out.
    const indices = [...context.slice(0, start).keys(), ...members.slice(0, place)].map((at) => position - 1 - at);
    const type = present.rename(context[position], indices);
    return type !== undefined && match.add(template, type, place);
  };
  if (!members.every(fits) || !match.succeeds()) return undefined;
  const empty = emptySlots(slots);
  return inhabit(present, block.binders, slots, empty, context.slice(0, start)) ? (slots as Term[]) : undefined;
}
