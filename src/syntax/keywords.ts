// The words that make a directive after a `%`, and the words that come close to one.
import { distance } from 'fastest-levenshtein';

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));

export const META_KEYWORDS = setOf(
  `total mode worlds block terminates reduces covers unique freeze thaw subord theorem prove establish assert trustme`,
);

export const KEYWORDS: ReadonlySet<string> = new Set([
  ...META_KEYWORDS,
  ...setOf(`infix prefix postfix name abbrev clause query querytabled solve define deterministic tabled keepTable use
    compile fquery`),
]);

/** A word of the module system makes a directive only before such text. In Elf, `%open questions` is a comment. */
const MODULE_SHAPES: ReadonlyMap<string, RegExp> = new Map([
  ['sig', /^\s+\S+\s*(=|\{)/],
  ['struct', /^\s+\S+\s*[:=]/],
  ['where', /^\s+\S+\s*:=|^\s+\S+\s*=.*\.[ \t]*(\n|$)/],
  ['include', /^\s+\S+(\.[ \t]*(\n|%|$)|\s+%open\s)/],
  ['open', /^\s+(\S+|[A-Z]\S*( +\S+)*)\.[ \t]*(\n|%|$)/],
]);

export const MODULE_KEYWORDS: ReadonlySet<string> = new Set(MODULE_SHAPES.keys());

/** Only this much of the text after a word is looked at. */
export const SHAPE_LENGTH = 400;

export function hasModuleShape(word: string, after: string): boolean {
  return MODULE_SHAPES.get(word)?.test(after) ?? false;
}

const LONGEST_WORD = 40;
const STEM_LENGTH = 5;
/** A word that shares only its stem with a directive, as `%totality` does, counts as so many edits away. */
const STEM_EDITS = 2;

/** Counts the edits that turn one word into the other. Swapping two neighbours is one. */
export function editsBetween(typed: string, meant: string): number {
  const edits = distance(typed, meant);
  if (edits !== 2) return edits;
  const at = sharedLength(typed, meant);
  return typed.charAt(at + 1) + typed.charAt(at) + typed.slice(at + 2) === meant.slice(at) ? 1 : edits;
}

function sharedLength(one: string, other: string): number {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return length;
}

/** Case is free. */
function editsToKeyword(word: string, keyword: string): number {
  const [typed, meant] = [word.slice(0, LONGEST_WORD).toLowerCase(), keyword.toLowerCase()];
  const sharesStem = sharedLength(typed, meant) >= Math.min(STEM_LENGTH, meant.length, Math.max(typed.length, 4));
  return Math.min(editsBetween(typed, meant), sharesStem ? STEM_EDITS : Infinity);
}

export function nearestKeyword(word: string): { keyword: string; edits: number } {
  const all = [...KEYWORDS, ...MODULE_KEYWORDS].map((keyword) => ({ keyword, edits: editsToKeyword(word, keyword) }));
  return all.reduce((best, next) => (next.edits < best.edits ? next : best));
}

/** The shapes that follow a directive on its line, and hardly ever a word of prose. */
const SHAPES: readonly (readonly [ReadonlySet<string>, RegExp])[] = [
  [setOf('mode covers unique'), /\s[+*-]1?[A-Z_{]/],
  [
    setOf('total terminates reduces worlds prove establish assert'),
    /\([^()]*\s[A-Z_][^()]*\)\s*\.?$|\)\s*\(.*\)\s*\.?$/,
  ],
  [setOf('block theorem solve define abbrev clause'), /^\s+\S+\s*[:=].*\.$/],
  [setOf('query querytabled'), /^\s+[\d*]+\s+[\d*]+\s/],
  [setOf('infix prefix postfix'), /^\s+((left|right|none)\s+)?\d+\s+\S/],
  [setOf('name'), /^\s+\S+\s+[A-Z]\w?'?(\s+\w\w?'?)*\s*\.?$/],
  [setOf('use'), /^\s+\w+\/\w+\s*\.$/],
  [setOf('freeze thaw deterministic tabled keepTable compile'), /^\s+\S+\s*\.$/],
  [setOf('subord'), /^\s*\(.*\)\s*\.$/],
  [setOf('trustme'), /^\s+%\w/],
];

const PROSE = /^(\s+[a-z']+[,;]?){2,}[.:]?$/;
const TAKE_PLAIN_WORDS = setOf('freeze deterministic compile');

export interface Intention {
  readonly keyword: string;
  /** The rest of the line is as that directive would have it. */
  readonly hasShape: boolean;
}

/**
 * The directive that Elf's comment `%word` may have been meant as, where `rest` is the rest of its line. The further
 * the word is from the directive, or the shorter, the more the line has to look like one: `%more` is not `%mode`.
 */
export function intendedDirective(word: string, rest: string): Intention | undefined {
  // A word before a colon starts a declaration that has been commented out.
  if (word === '' || /^\s+:\s/.test(rest)) return undefined;
  const line = rest.replace(/%[%\s].*/, '').trimEnd();
  const { keyword, edits } = nearestKeyword(word);
  if (edits > STEM_EDITS) return undefined;
  const hasShape =
    hasModuleShape(keyword, line) || SHAPES.some(([keywords, shape]) => keywords.has(keyword) && shape.test(line));
  if (hasShape) return keyword.length > 4 || edits <= 1 || keyword === 'mode' ? { keyword, hasShape } : undefined;
  const isLong = keyword.length > 4 && keyword !== 'where';
  const isClose = isLong ? edits <= 1 || keyword.length >= 9 : edits === 0;
  const isProse = PROSE.test(line) && !(TAKE_PLAIN_WORDS.has(keyword) && line.endsWith('.'));
  return isClose && !isProse && (isLong || KEYWORDS.has(keyword)) ? { keyword, hasShape } : undefined;
}
