// Which variable to split first. Any order is sound, but a poor one takes exponentially many cases.

/** Real proofs seldom have so many cases, so the usual order may have gone wrong by then. */
const MANY_CASES = 5000;

/**
 * Usually the last variable goes first, since splitting a derivation settles the indices of its type too. After many
 * cases a shortcut is tried, in which the variable that most patterns ask for goes first. A shortcut can drop the one
 * pattern that asks for a needed split, so its failure decides nothing.
 */
export class SplitOrder {
  cases = 0;
  /** A shortcut must give up at its first case that no pattern takes. */
  isInShortcut = false;

  /** Lists those of the `variables` that patterns have `asked` to split, in the order to try them. */
  wanted<T>(variables: readonly T[], asked: readonly T[]): T[] {
    const wanted = variables.filter((variable) => asked.includes(variable)).reverse();
    return this.isInShortcut ? byVotes(wanted, asked) : wanted;
  }

  /** Runs `split` as a shortcut, if one is due and would begin with another variable than `wanted` does. */
  tryShortcut<T, R>(wanted: readonly T[], asked: readonly T[], split: () => R): R | undefined {
    if (this.isInShortcut || this.cases <= MANY_CASES || byVotes(wanted, asked)[0] === wanted[0]) return undefined;
    this.isInShortcut = true;
    const result = split();
    this.isInShortcut = false;
    return result;
  }
}

function byVotes<T>(wanted: readonly T[], asked: readonly T[]): T[] {
  const votes = new Map<T, number>();
  for (const variable of asked) votes.set(variable, (votes.get(variable) ?? 0) + 1);
  return wanted.toSorted((one, other) => (votes.get(other) ?? 0) - (votes.get(one) ?? 0));
}
