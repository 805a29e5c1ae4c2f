// Which variable to split first. Any order is sound, but a poor one takes exponentially many cases.

/** Real proofs seldom have so many cases, so the usual order has gone wrong by then. */
const MANY_CASES = 5000;

/**
 * Lists those of the `variables` that patterns have `asked` to split. The last goes first, since splitting a derivation
 * settles the indices of its type too. After many `cases`, the one that is asked for most often goes first.
 */
export function inOrderOfSplitting<T>(variables: readonly T[], asked: readonly T[], cases: number): T[] {
  const wanted = variables.filter((variable) => asked.includes(variable)).reverse();
  if (cases <= MANY_CASES || wanted.length < 2) return wanted;
  const votes = new Map<T, number>();
  for (const variable of asked) votes.set(variable, (votes.get(variable) ?? 0) + 1);
  return wanted.sort((one, other) => (votes.get(other) ?? 0) - (votes.get(one) ?? 0));
}
