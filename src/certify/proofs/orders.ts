// Twelf's orders compare subterms. Here they become comparisons of heights, which is what the kernel checks.
import { measuredBy, type Comparison, type Order } from '../../judgments/claims.js';
import type { Claim } from '../../kernel/claim.js';
import type { ComparisonInput } from '../../kernel/input.js';
import type { Measure } from '../../kernel/measure.js';
import type { Signature } from '../../kernel/signature.js';
import { familyOf, type Constant } from '../../kernel/term.js';

/**
 * Gives each claim of a group its measure, from the inputs that it recurs on. A term of a lower family counts as smaller
 * whatever its height, and so does an earlier claim where all else is equal.
 */
export function measuresOf(signature: Signature, claims: readonly Claim[], inputs: readonly number[][]): Measure[] {
  const floors = claims.map(({ binders }, at) => inputs[at].map((input) => familyOf(binders[input])));
  const rank = (floor: Constant, place: number): number =>
    floors.filter((other) => place < other.length && signature.isAtOrBelow(other[place], floor)).length;
  return claims.map((_, at) => {
    if (claims.length === 1) return inputs[at].map((input, place) => ({ input, floor: floors[at][place] }));
    return [...floors[at].flatMap((floor, place) => [rank(floor, place), { input: inputs[at][place], floor }]), at];
  });
}

/** Each list has a comparison that holds. */
type Promises = ComparisonInput[][];

/** Says what a `%reduces` promises. `floorOf` chooses how a smaller argument is measured. */
export function promisesFor(
  { smaller, relation, larger }: Comparison,
  floorOf: (argument: number) => Constant,
): Promises {
  const compare = (lower: Order, upper: Order, isStrict: boolean, isTurned = false): Promises => {
    if (lower.tag === 'argument' || upper.tag === 'argument') {
      const [[one], [other]] = [measuredBy(lower), measuredBy(upper)];
      return [[{ smaller: isTurned ? other : one, larger: isTurned ? one : other, isStrict, floor: floorOf(one).id }]];
    }
    const at = (place: number, strictly: boolean): Promises =>
      compare(lower.orders[place], upper.orders[place], strictly, isTurned);
    const places = [...lower.orders.keys()];
    const never: Promises = [[]];
    if (lower.tag === 'lexicographic' && relation !== '=') {
      return places.reduceRight(
        (rest, place) => [...at(place, false), ...either(at(place, true), rest)],
        isStrict ? never : [],
      );
    }
    const somewhereLower = places.map((place) => at(place, true)).reduce(either, never);
    return [...places.flatMap((place) => at(place, false)), ...(isStrict ? somewhereLower : [])];
  };
  return [
    ...compare(smaller, larger, relation === '<'),
    ...(relation === '=' ? compare(smaller, larger, false, true) : []),
  ];
}

function either(one: Promises, other: Promises): Promises {
  return one.flatMap((left) => other.map((right) => [...left, ...right]));
}
