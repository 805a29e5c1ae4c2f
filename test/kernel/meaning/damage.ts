// Changes a certificate at random: mostly into another of the right shape, and now and then into malformed data.
import type { Certificate } from '../../../src/kernel/input.js';
import type { Random } from '../../judge/random.js';

const JUNK = [-1, 0.5, NaN, Infinity, 2 ** 40, undefined, null, '0', '__proto__', true, [], {}];

/** A place in the certificate. Its `role` is the name of the nearest field, with `[]` for each list below that. */
interface Place {
  readonly holder: Record<string, unknown>;
  readonly key: string;
  readonly role: string;
}

function placesIn(holder: unknown, role: string, found: Place[]): Place[] {
  if (typeof holder !== 'object' || holder === null) return found;
  for (const [key, value] of Object.entries(holder)) {
    const place = { holder, key, role: Array.isArray(holder) ? `${role}[]` : key } as Place;
    found.push(place);
    placesIn(value, place.role, found);
  }
  return found;
}

const valueAt = ({ holder, key }: Place): unknown => holder[key];
const isProof = (place: Place): boolean => ['proof', 'next', 'cases[]'].includes(place.role);

function damagedList(list: unknown[], random: Random): unknown[] {
  const [at, other] = [random.below(list.length), random.below(list.length)];
  const roll = random.below(5);
  if (roll === 0 || list.length === 0) return list.toSpliced(at, 0, random.pick(list) ?? random.below(3));
  if (roll === 1) return list.with(at, list[other]).with(other, list[at]);
  if (roll === 2) return list.slice(0, at).concat(new Array(1), list.slice(at + 1));
  return list.toSpliced(at, 1);
}

/** Each role is as likely as any other, since the numbers of the codes would outweigh all else. */
function damageOnce(certificate: Certificate, random: Random): void {
  const places = placesIn(certificate, 'certificate', []);
  const role = random.pick([...new Set(places.map((each) => each.role))]);
  const place = random.pick(places.filter((each) => each.role === role));
  const peers = places.filter((each) => (isProof(place) ? isProof(each) : each.role === role));
  const value = valueAt(place);
  const roll = random.below(10);
  let changed = structuredClone(valueAt(random.pick(peers)));
  if (roll === 0) changed = structuredClone(random.pick(JUNK));
  else if (roll < 6 && typeof value === 'number') changed = value + random.pick([-2, -1, -1, 1, 1, 2]);
  else if (roll < 6 && Array.isArray(value)) changed = damagedList(value, random);
  else if (roll < 3) changed = undefined;
  place.holder[place.key] = changed;
}

export function damaged(certificate: Certificate, random: Random): Certificate {
  // A copy through JSON shares no list, where the original has one empty list in many places.
  const copy = JSON.parse(JSON.stringify(certificate));
  for (let count = random.pick([1, 1, 1, 2, 3]); count > 0; count--) damageOnce(copy, random);
  return copy;
}
