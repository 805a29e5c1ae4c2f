// Edits of a development's texts. Each takes its choices from `pick`, which returns one element of a list.
import { readItems } from '../../src/syntax/parser.js';

const itemsIn = (text) => [...readItems(text, { dialect: 'twelf', queries: false })];
const matches = (text, pattern) => [...text.matchAll(pattern)];
const spliced = (text, at, length, put) => text.slice(0, at) + put + text.slice(at + length);
const WORD = /[^\s:.()[\]{}%"]+/g;

/** Replaces one match of `pattern`, if there is any. */
function change(text, pick, pattern, replacement) {
  const match = pick(matches(text, pattern));
  return match ? spliced(text, match.index, match[0].length, replacement(...match)) : text;
}

const NEAR_MISSES = [
  [/(?<=\s)\+(?=[A-Z{])/g, () => '-'],
  [/(?<=\s)-(?=[A-Z{])/g, () => '+'],
  [/^(?=\S+ (: [^=]*)?= )/g, () => '%abbrev '],
  [/^(?=\S+ (: [^=]*)?= )/g, () => '%clause '],
  [/^%abbrev /g, () => ''],
  [/(?<=: |-> )(\w+) -> /g, (_, domain) => `{w:${domain}} `],
  [/\{\w+:(\w+)\} /g, (_, domain) => `${domain} -> `],
  [/^(\S+) : (?=.*?\b([A-Z]\w*))/g, (_, name, variable) => `${name} : {${variable}} `],
  [/(\w+) (\w+)/g, (_, one, other) => `${other} ${one}`],
  [/\s*<- [^<.]*/g, () => ''],
  [/(\w+) -> /g, () => ''],
  [/\b[A-Z]\w*/g, () => '_'],
  [/\b(left|right)\b/g, (side) => (side === 'left' ? 'right' : 'left')],
  [/\d+/g, (digits) => `${Number(digits) + 1}`],
  [/"(\w*)"/g, (_, string) => `"${string}x"`],
  [/some (\{.*?\}) (block|pi) /g, (_, binder, keyword) => `${keyword} ${binder} `],
  [/(?<=block|pi) (\{.*?\}) (\{.*?\})/g, (_, binder) => ` ${binder}`],
  [/forall(\*?) /g, (_, star) => (star ? 'forall ' : 'forall* ')],
  [/\(\w+( \| \w+)*\)(?= \()/g, () => '()'],
  [/ <=? /g, (relation) => (relation === ' < ' ? ' <= ' : ' < ')],
  [/%(total|prove)/g, (_, keyword) => (keyword === 'total' ? '%terminates' : '%establish')],
];

/** Each of these reaches further than the names in it do. */
function insertion(pick, { items, families, constants }) {
  const [family, other, constant] = [pick(families), pick(families), pick(constants)];
  return pick([
    pick(items),
    `${constant} : ${family}.`,
    `${pick(['E', 'T', 'N', 'V', 'extra'])} : ${family}.`,
    `extra : ${family} -> ${other}.`,
    `%infix left 5 ${constant}.`,
    `%prefix 5 ${constant}.`,
    `%freeze ${family}.`,
    `%thaw ${family}.`,
    `%subord (${family} ${other}).`,
    `%name ${family} Q.`,
    `%deterministic ${family}.`,
    `alias = ${family}.`,
    `%query * 2 ${family}.`,
    pick(['%trustme', '% ℕ', '%% Some documentation.', '%{', '}%', '(', '.', '%.']),
  ]);
}

export const respace = (item, pick) =>
  change(item, pick, / /g, () => pick(['  ', '\n   ', ' %{ ℕ }% ', ' % a remark\n  ']));

/** Each gives what stands in the place of one item. */
export const EDITS = {
  respace,
  rename(item, pick) {
    const name = pick(matches(item, /\b[A-Z]\w*|(?<=[[{])[a-z]\w*/g))?.[0];
    const fresh = name + pick(["'", '7']);
    return item.replace(WORD, (word) => (word === name ? fresh : word));
  },
  renameDeclared: (item) => item.replace(/^(%abbrev |%block )?[^\s%]+/, '$&2'),
  typo: (item, pick) => change(item, pick, /\S/g, (letter) => pick(['', `${letter}q`])),
  otherWord: (item, pick, { items }) => change(item, pick, WORD, () => pick(pick([item, pick(items)]).match(WORD))),
  nearMiss(item, pick) {
    const applicable = NEAR_MISSES.filter(([pattern]) => matches(item, pattern).length > 0);
    return applicable.length > 0 ? change(item, pick, ...pick(applicable)) : item;
  },
  remove: () => '',
  copy: (item, pick) => `${pick([item, respace(item, pick)])}\n${pick([item, respace(item, pick)])}`,
  insert: (item, pick, words) => `${insertion(pick, words)}\n${item}`,
};

export function wordsOf(texts) {
  const items = texts.flatMap(itemsIn).map(({ text }) => text);
  const named = (pattern) => items.flatMap((item) => pattern.exec(item)?.[1] ?? []);
  return { items, families: named(/^(\S+)\s*:[^]*type\.$/), constants: named(/^(\S+)\s*:/) };
}

/** The items of all the texts, each with the index of its own. */
export function sitesOf(texts) {
  return texts.flatMap((text, file) => itemsIn(text).map(({ start, text }) => ({ file, start, text })));
}

export function replaced(texts, site, text) {
  return site ? texts.with(site.file, spliced(texts[site.file], site.start, site.text.length, text)) : texts;
}
