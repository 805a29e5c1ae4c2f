// An outline has what a file declares. It is read from the syntax alone, so errors do not hide the rest.
import { countWhile } from '../lf/lists.js';
import type { Span } from '../lf/provenance.js';
import { spanOf } from '../syntax/span.js';
import type { Declaration, Element, Expression, Item, Name } from '../syntax/tree.js';
import { commonPrefixLength, commonSuffixLength } from './overlap.js';
import { itemsOf, type Source } from './source.js';

export type NameKind = 'family' | 'constant' | 'definition' | 'abbreviation' | 'block' | 'theorem';

export interface Declared extends Span {
  readonly name: string;
  readonly kind: NameKind;
  readonly item: Span;
  /** Where the previous item ends. */
  readonly previousEnd: number;
}

/** A kind's target is `type`, which stands last, or first if the arrows point back. */
function isKind(type: Expression): boolean {
  let element: Element = type;
  for (;;) {
    if (element.tag === 'pi') element = element.body;
    else if (element.tag !== 'sequence') return element.tag === 'type';
    else element = element.elements[element.elements[1]?.tag === '<-' ? 0 : element.elements.length - 1];
  }
}

export function namesDeclaredBy(declaration: Declaration): [Name, NameKind][] {
  switch (declaration.tag) {
    case 'constant': {
      const { name, keyword, type, value } = declaration;
      if (value) return [[name, keyword === 'abbrev' ? 'abbreviation' : 'definition']];
      return [[name, type && isKind(type) ? 'family' : 'constant']];
    }
    case 'solve':
      return [...declaration.defines, declaration].map(({ name }) => [name, 'definition']);
    case 'block':
    case 'blockUnion':
      return [[declaration.name, 'block']];
    case 'theorem':
      return [[declaration.name, 'theorem']];
    case 'trustme':
      return namesDeclaredBy(declaration.declaration);
    case 'malformed':
      return declaration.name
        ? [[declaration.name, declaration.keyword?.endsWith('block') ? 'block' : 'constant']]
        : [];
    default:
      return [];
  }
}

interface Outline {
  readonly text: string;
  readonly kind: Source['kind'];
  readonly names: Declared[];
  /** The hash of each name. An array of small integers is searched a hundred times faster than one of strings. */
  readonly hashes: number[];
  /** No item that starts before this offset is malformed. Where such an item ends can depend on anything after it. */
  soundUpTo: number;
}

/** Holds the outline of each document, and the latest one of each lineage. */
const outlines = new WeakMap<object, Outline>();

function emptyOutline(text: string, kind: Source['kind']): Outline {
  return { text, kind, names: [], hashes: [], soundUpTo: Infinity };
}

function hashOf(name: string): number {
  let hash = 0;
  for (let at = 0; at < name.length; at++) hash = (hash * 31 + name.charCodeAt(at)) & 0x1ffffff;
  return hash;
}

function keep({ document }: Source, outline: Outline): Outline {
  outlines.set(document, outline).set(document.lineage, outline);
  return outline;
}

/** Yields the items from the end of one, once their names are in the outline. */
function* extending(outline: Outline, source: Source, previousEnd: number): Generator<Item> {
  for (const item of itemsOf(source, previousEnd)) {
    for (const [{ text, start, end }, kind] of namesDeclaredBy(item.declaration)) {
      if (text === '_') continue;
      outline.names.push({ name: text, kind, start, end, item: spanOf(item), previousEnd });
      outline.hashes.push(hashOf(text));
    }
    if (item.declaration.tag === 'malformed') outline.soundUpTo = Math.min(outline.soundUpTo, item.start);
    previousEnd = item.end;
    yield item;
  }
}

/** Works as `itemsOf` does. Reading all the items leaves the outline behind, so a loaded file needs no second parse. */
export function* outlining(source: Source): Generator<Item> {
  const outline = emptyOutline(source.document.text, source.kind);
  yield* extending(outline, source, 0);
  if (outlines.get(source.document)?.kind !== source.kind) keep(source, outline);
}

function shifted({ name, kind, start, end, item, previousEnd }: Declared, shift: number): Declared {
  const moved = { start: item.start + shift, end: item.end + shift };
  return { name, kind, start: start + shift, end: end + shift, item: moved, previousEnd: previousEnd + shift };
}

/** Parses only the items around what differs from the text of `old`. */
function revisedOutline(old: Outline, source: Source): Outline {
  const { text } = source.document;
  const sound = Math.min(commonPrefixLength(text, old.text), old.soundUpTo);
  // Where an item ends can depend on the start of the next, so the last one that is unchanged is read again.
  const from = old.names[countWhile(old.names, ({ item }) => item.end < sound) - 1]?.previousEnd ?? 0;
  const countBefore = (offset: number): number => countWhile(old.names, ({ previousEnd }) => previousEnd < offset);
  const kept = countBefore(from);
  const outline = {
    ...emptyOutline(text, old.kind),
    names: old.names.slice(0, kept),
    hashes: old.hashes.slice(0, kept),
  };
  const shift = text.length - old.text.length;
  // The parser looks at how a line begins, so only whole lines count as unchanged.
  const unchangedFrom = text.indexOf('\n', text.length - commonSuffixLength(text, old.text)) + 1 || Infinity;
  for (const { end } of extending(outline, source, from)) {
    const next = countBefore(end - shift);
    if (end <= unchangedFrom || old.names.at(next)?.previousEnd !== end - shift) continue;
    for (let at = next; at < old.names.length; at++) {
      outline.names.push(shifted(old.names[at], shift));
      outline.hashes.push(old.hashes[at]);
    }
    outline.soundUpTo = Math.min(outline.soundUpTo, Math.max(old.soundUpTo + shift, end));
    break;
  }
  return outline;
}

function known(source: Source): Outline {
  const { document, kind } = source;
  const [own, latest] = [outlines.get(document), outlines.get(document.lineage)];
  if (own?.kind === kind) return own;
  return keep(source, revisedOutline(latest?.kind === kind ? latest : emptyOutline('', kind), source));
}

export function outlineOf(source: Source): Declared[] {
  return known(source).names;
}

/** Lists the declarations of the name. A file that has never been parsed is searched for the name first. */
export function declarationsOf(source: Source, name: string): Declared[] {
  const { lineage, text } = source.document;
  if (!outlines.has(lineage) && !text.includes(name)) return [];
  const { names, hashes } = known(source);
  const found: Declared[] = [];
  for (let at = -1, hash = hashOf(name); (at = hashes.indexOf(hash, at + 1)) >= 0;)
    if (names[at].name === name) found.push(names[at]);
  return found;
}
