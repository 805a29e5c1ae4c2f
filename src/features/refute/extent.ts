// Looks into terms, but only so far. A term that shares its parts can be far too large to go through.
import { LimitExceeded } from '../../lf/interrupt.js';
import { whnf } from '../../lf/normalise.js';
import { Tag, type Term } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';

const MOST_PARTS = 5000;
const PARTS_AT_A_GLANCE = 40;
const TOO_LARGE = new LimitExceeded('A term is too large');

/** Throws if the terms are too large for the work that counts no steps, such as substitution and copying. */
export function limitExtent(terms: readonly Term[]): void {
  let left = MOST_PARTS;
  const visit = (term: Term): void => {
    if (left-- === 0) throw TOO_LARGE;
    term = whnf(term);
    if (term.tag === Tag.Pi) visit(term.domain);
    if (term.tag === Tag.Pi || term.tag === Tag.Lambda) visit(term.body);
    else term.args.forEach(visit);
  };
  terms.forEach(visit);
}

/** Tells whether the term has no unknown among its first few parts. */
export function looksGround(term: Term, unifier: Unifier): boolean {
  return glance(term, unifier, PARTS_AT_A_GLANCE) >= 0;
}

/** Returns how many parts may still be looked at, or -1 if one is an unknown. */
function glance(term: Term, unifier: Unifier, left: number): number {
  if (!term.open) return left;
  for (term = whnf(term); term.tag === Tag.Lambda || term.tag === Tag.Pi;) term = whnf(term.body);
  if (term.tag === Tag.Free && unifier.isFlexible(term.head)) return -1;
  left--;
  for (let i = 0; i < term.args.length && left > 0; i++) left = glance(term.args[i], unifier, left);
  return left;
}
