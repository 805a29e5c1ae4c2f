// Finds the declarations that a search asks for, and puts them in order.
import MiniSearch from 'minisearch';
import type { NameRecord } from '../names.js';

export interface Matches {
  readonly found: NameRecord[];
  /** Nothing has the words, and `found` has the names that are spelled nearly so. */
  readonly isGuess: boolean;
}

/** A word counts whole, since it may be all symbols, and also by its parts. */
function tokenize(text: string): string[] {
  return text
    .split(/[\s()[\]{}:.,;'"*]+/)
    .flatMap((word) => [...new Set([word, ...word.split(/[/_-]/)])].filter(Boolean));
}

export function wordsOf(query: string): string[] {
  return query.toLowerCase().split(/\s+/);
}

export function hasWords(text: string, words: readonly string[]): boolean {
  const lower = text.toLowerCase();
  return words.every((word) => lower.includes(word));
}

/** A name that is typed in full comes first, and then the theorems. A match in the name counts more than in a comment. */
function rankOf([name, , kind]: NameRecord, query: string, words: readonly string[]): number[] {
  const preferences = [
    name === query,
    /^(theorem|claim)/.test(kind),
    hasWords(name, words),
    name.toLowerCase().startsWith(words[0]),
  ];
  return [...preferences.map((holds) => (holds ? 0 : 1)), name.length];
}

export function matcherOf(all: readonly NameRecord[]): (query: string) => Matches {
  let spellings: MiniSearch | undefined;
  const guess = (query: string): NameRecord[] => {
    if (!spellings) {
      spellings = new MiniSearch({ fields: ['name'], tokenize });
      spellings.addAll(all.map(([name], id) => ({ id, name })));
    }
    const options = {
      fuzzy: 0.25,
      combineWith: 'AND',
      tokenize: (text: string) => text.split(/[\s/_-]+/).filter(Boolean),
    } as const;
    return spellings.search(query, options).map(({ id }) => all[id as number]);
  };
  return (query) => {
    const words = wordsOf(query);
    const ranked = all
      .filter(([name, , , , comment]) => hasWords(`${name} ${comment}`, words))
      .map((record) => ({ record, rank: rankOf(record, query, words) }))
      .sort((one, other) => one.rank.map((each, index) => each - other.rank[index]).find(Boolean) ?? 0);
    return ranked.length > 0
      ? { found: ranked.map(({ record }) => record), isGuess: false }
      : { found: guess(query), isGuess: true };
  };
}
