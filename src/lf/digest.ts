// Two tall towers of definitions may differ only at the bottom, and a digest shows that without unfolding them each time.
import { Tag, type Term } from './term.js';

export function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1) + 0x7f4a7c15;
  return (mixed ^ (mixed >>> 15)) & 0x3fffffff;
}

/** Terms never change, so this memo is no state. */
const digests = new WeakMap<Term, number | undefined>();

/** Hashes the unfolded term. It has no digest unless that is made of rigid constants alone. */
function digestOf(term: Term): number | undefined {
  if (term.tag !== Tag.Constant || term.open || term.loose > 0) return undefined;
  if (digests.has(term)) return digests.get(term);
  const { head, args } = term;
  let digest = head.isRigid
    ? head.hash
    : head.definition && args.length === 0
      ? digestOf(head.definition.value)
      : undefined;
  for (let i = 0; i < args.length && digest !== undefined; i++) {
    const part = digestOf(args[i]);
    digest = part === undefined ? undefined : mix(digest, part);
  }
  digests.set(term, digest);
  return digest;
}

/** If this is true, the terms are not equal. */
export function haveOtherDigests(left: Term, right: Term): boolean {
  const digest = digestOf(left);
  return digest !== undefined && (digestOf(right) ?? digest) !== digest;
}
