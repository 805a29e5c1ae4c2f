// The verdict on a theorem, from the verdicts on the directives that claim it. Each front end finds its own words.
import type { Caveat } from '../check/caveat.js';
import { statusOf, type Status, type Verdict } from '../project/verdict.js';
import type { Declaration } from '../syntax/tree.js';

/** Why a theorem is not simply proved. */
export type Doubt =
  | { readonly tag: 'unclaimed' | 'follows-gap' | 'unchecked' }
  | { readonly tag: 'unfinished'; readonly clauses: readonly string[] }
  | { readonly tag: 'error'; readonly directive: Declaration['tag']; readonly message: string }
  | { readonly tag: 'caveat'; readonly caveat: Caveat };

/** A `%total`, `%prove`, `%establish` or `%assert`. */
interface ClaimingDirective {
  readonly tag: Declaration['tag'];
  /** A file before it could not be read. */
  readonly followsGap: boolean;
  /** The names of the clauses that have a hole or an error. */
  readonly unfinished?: readonly string[];
  /** Absent if the directive was not checked. Asking may wait for the kernel, so it is done last. */
  readonly verdict: () => Verdict | undefined;
}

const WORST_FIRST: readonly Status[] = ['unproved', 'uncertified', 'trusted'];

export function statusOfTheorem(doubt: Doubt | undefined): Status {
  if (doubt === undefined) return 'proved';
  return doubt.tag === 'caveat' ? statusOf({ diagnostics: [], caveat: doubt.caveat }) : 'unproved';
}

function doubtOfClaim(claim: ClaimingDirective): Doubt | undefined {
  if (claim.followsGap) return { tag: 'follows-gap' };
  if (claim.unfinished?.length) return { tag: 'unfinished', clauses: claim.unfinished };
  const verdict = claim.verdict();
  if (verdict === undefined) return { tag: 'unchecked' };
  const { diagnostics, caveat } = verdict;
  if (diagnostics.length > 0) return { tag: 'error', directive: claim.tag, message: diagnostics[0].message };
  return caveat && { tag: 'caveat', caveat };
}

/** Returns the gravest doubt, and none only if the theorem is proved. `later` is what the text below holds against it. */
export function doubtAbout(
  claims: readonly ClaimingDirective[],
  later: readonly (Caveat | undefined)[],
): Doubt | undefined {
  if (claims.length === 0) return { tag: 'unclaimed' };
  const doubts = [
    ...claims.map(doubtOfClaim),
    ...later.map((caveat): Doubt | undefined => caveat && { tag: 'caveat', caveat }),
  ];
  return WORST_FIRST.flatMap((status) => doubts.find((doubt) => statusOfTheorem(doubt) === status) ?? []).at(0);
}
