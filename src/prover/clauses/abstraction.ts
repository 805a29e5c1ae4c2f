// A congruence lemma takes a function that unification cannot find, as in `F A = s A`. The usual one is `[x] s x`.
import { whnf } from '../../lf/normalise.js';
import { abstractOver, shift } from '../../lf/substitute.js';
import { bound, free, lambda, Tag, withArgs, type Term } from '../../lf/term.js';
import type { Unifier } from '../../lf/unify.js';
import { Fingerprint, isUnknown } from './patterns.js';

/** Returns the body of the function that makes `term` from `args`, and uses each wherever it can. */
function bodyFor(unifier: Unifier, args: readonly Term[], term: Term, depth: number): Term | undefined {
  term = whnf(term);
  // The terms may differ in type, so they cannot be unified.
  const { hash } = new Fingerprint(unifier).add(term);
  const at = args.findLastIndex((arg) => new Fingerprint(unifier).add(shift(arg, depth)).hash === hash);
  if (at >= 0) return bound(depth + args.length - 1 - at);
  if (term.tag === Tag.Pi || (term.tag === Tag.Bound && term.head >= depth)) return undefined;
  if (term.tag === Tag.Lambda) {
    const body = bodyFor(unifier, args, term.body, depth + 1);
    return body && lambda(term.name, body);
  }
  const parts = term.args.map((arg) => bodyFor(unifier, args, arg, depth));
  return parts.every((part) => part !== undefined) ? withArgs(term, parts) : undefined;
}

/** Lists a guess for each equation that waits. A guess returns false if it fails, and the caller unwinds the trail. */
export function abstractions(unifier: Unifier): (() => boolean)[] {
  return unifier.undecided().flatMap(({ left, right }) => {
    const [flexible, rigid] = (isUnknown(unifier, left) ? [left, right] : [right, left]).map(whnf);
    if (flexible.tag !== Tag.Free || !isUnknown(unifier, flexible) || isUnknown(unifier, rigid)) return [];
    const { head, args } = flexible;
    const body = args.some((arg) => isUnknown(unifier, arg)) ? undefined : bodyFor(unifier, args, rigid, 0);
    return body ? () => unifier.unify(free(head), abstractOver(args.length, body)) : [];
  });
}
