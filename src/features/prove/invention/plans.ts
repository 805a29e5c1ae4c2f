// The ways to prove a theorem. What the user's directives say is tried first, and then what they could be changed to.
import { measuredBy } from '../../../judgments/claims.js';
import type { Plan } from '../../../prover/lemmas/inventor.js';
import { measuresFor } from '../../../prover/lemmas/measure.js';
import { theoremOf, type Member, type Workshop } from '../../../prover/lemmas/workshop.js';
import type { Stated, Subject } from '../../../authoring/invention/subject.js';

const MAX_MUTUAL_ORDERS = 36;
/** The likeliest is first. */
const MUTUAL_MEASURE_LENGTHS = [1, 0, 2];

export function writtenOrder(group: readonly Stated[]): Member[] | undefined {
  const members = group.flatMap(({ text, modes, order }) =>
    order ? { theorem: theoremOf(text.family, modes), measure: measuredBy(order), order } : [],
  );
  return members.length === group.length ? members : undefined;
}

function inductionsFor(shop: Workshop, group: readonly Stated[]): Member[][] {
  const choices = group.map(({ text, modes }) => {
    const theorem = theoremOf(text.family, modes);
    return measuresFor(shop, theorem).map((measure) => ({ theorem, measure }));
  });
  if (group.length === 1) return choices[0].map((member) => [member]);
  // The ways multiply with each member, so only the first are ever listed.
  const waysOf = (length: number): Member[][] =>
    choices.reduce<Member[][]>(
      (sofar, members) => {
        const fitting = members.filter(({ measure }) => measure.length === length);
        return sofar.flatMap((way) => fitting.map((member) => [...way, member])).slice(0, MAX_MUTUAL_ORDERS);
      },
      [[]],
    );
  return MUTUAL_MEASURE_LENGTHS.flatMap(waysOf)
    .flatMap((way) => [way, way.toReversed()])
    .slice(0, MAX_MUTUAL_ORDERS);
}

/** A block that the user wrote stays as it is, since the callers of the theorem rely on it. */
export function plansFor(
  shop: Workshop,
  { group, neighbours, world, ownsWorlds, worlds }: Subject,
  mayChangeDirectives: boolean,
): Plan[] {
  const written = writtenOrder(group);
  const asWritten =
    written && (worlds || !mayChangeDirectives) ? [{ inductions: [written], world, mayChange: () => false }] : [];
  if (!mayChangeDirectives) return asWritten;
  const groups = neighbours.length > 0 ? [group, [...group, ...neighbours]] : [group];
  const changed = groups.map((members): Plan => ({
    inductions: [...(written ? [written] : []), ...inductionsFor(shop, members)],
    world,
    mayChange: (block) => ownsWorlds && !(block && world.includes(block)),
  }));
  return [...asWritten, ...changed];
}
