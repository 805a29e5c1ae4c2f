// Which of the earlier lemmas a new clause may call.
import type { ItemCheck } from '../../check/item-check.js';
import type { Constant } from '../../lf/term.js';

/** A lemma that did not check may be false. One that is taken on trust will do, unless its name is among the `refuted`. */
export function isReliable({ unverified }: ItemCheck, lemma: Constant, refuted: readonly string[]): boolean {
  return unverified.under([lemma]).every(({ family, cause }) => cause === 'trusted' && !refuted.includes(family.name));
}
