// The directives about a family, which mostly stand after the place where they are needed.
import type { Constant } from '../lf/term.js';
import type { Document } from '../project/document.js';
import type { Entry } from '../project/entry.js';
import type { Loaded } from '../project/loaded.js';
import { declarationsOf, namesDeclaredBy } from '../project/outline.js';
import { firstOf } from '../project/project.js';
import { forAsking } from '../project/settings.js';
import { itemsOf, type Source } from '../project/source.js';
import type { Context } from '../project/workspace.js';
import { familyNamesIn, familyNamesOfMode, untrusted } from '../syntax/structure.js';
import type { Declaration, Item, ModeSyntax } from '../syntax/tree.js';

/** A place in the sequence of files. */
export interface Place {
  readonly index: number;
  readonly offset: number;
}

export interface Directive {
  readonly index: number;
  readonly item: Item;
  /** Without a `%trustme` around it. */
  readonly declaration: Declaration;
}

export function isBefore(one: Place, other: Place): boolean {
  return (one.index - other.index || one.offset - other.offset) < 0;
}

export function latest(places: readonly Place[]): Place {
  return places.reduce((one, other) => (isBefore(one, other) ? other : one));
}

export function earliest(places: readonly Place[]): Place {
  return places.reduce((one, other) => (isBefore(other, one) ? other : one));
}

export function endOf({ index, item }: Pick<Directive, 'index' | 'item'>): Place {
  return { index, offset: item.end };
}

export function isAbout(declaration: Declaration, name: string): boolean {
  return familyNamesIn(declaration).some(({ text }) => text === name);
}

/** Returns what the first `%mode` or `%covers` among the directives says of the family. */
export function modeSyntaxIn(directives: readonly Directive[], { name }: Constant): ModeSyntax | undefined {
  return directives
    .flatMap(({ declaration }) => (declaration.tag === 'mode' || declaration.tag === 'covers' ? declaration.modes : []))
    .find((modes) => familyNamesOfMode(modes).some(({ text }) => text === name));
}

/** Returns what the directives call the family's explicit arguments. */
export function modeNamesIn(directives: readonly Directive[], family: Constant): string[] {
  const modes = modeSyntaxIn(directives, family);
  return modes?.form === 'short' ? modes.modes.map(({ name }) => name.text) : [];
}

/** Each of these says that the family is total, and is the last word on it. */
export const CLAIMS: readonly Declaration['tag'][] = ['total', 'prove', 'establish', 'assert'];

/** The pattern also matches in comments, so it only says how far to parse. */
const LIKELY = /%(?:mode|worlds|total|terminates|reduces|covers|prove|establish|assert)\b[^.%]*(?:%.*[^.%]*)*/g;

const likelyEnds = new WeakMap<Document, Map<string, number>>();

/** Returns where the last directive that may mention the name ends. */
function likelyReach({ document }: Source, name: string): number {
  let ends = likelyEnds.get(document);
  if (ends === undefined) {
    likelyEnds.set(document, (ends = new Map()));
    for (const { 0: text, index } of document.text.matchAll(LIKELY)) {
      for (const word of text.split(/[\s()[\]{}.]+/)) ends.set(word, index + text.length);
    }
  }
  return ends.get(name) ?? 0;
}

export function declares(source: Source, name: string, from = 0): boolean {
  return declarationsOf(source, name).some(({ start }) => start >= from);
}

/** Tells whether any file of the project declares the name, before the cursor or after it. */
export function isDeclared(context: Context, name: string): boolean {
  return context.everything().sources.some((source) => declares(source, name));
}

/** Reads on from `place` until the name is declared again. Each source is parsed only as far as `reachIn` says. */
export function* itemsAfter(
  sources: readonly Source[],
  place: Place,
  name: string,
  reachIn: (source: Source, name: string) => number,
): Generator<Directive> {
  const startOf = (index: number): number => (index === place.index ? place.offset : 0);
  for (let index = Math.max(place.index, 0), unread = index; index < sources.length; index++) {
    const reach = reachIn(sources[index], name);
    if (reach <= startOf(index)) continue;
    for (; unread < index; unread++) if (declares(sources[unread], name, startOf(unread))) return;
    for (const item of itemsOf(sources[index], startOf(index))) {
      if (item.start >= reach) break;
      if (namesDeclaredBy(item.declaration).some(([{ text }]) => text === name)) return;
      yield { index, item, declaration: untrusted(item.declaration) };
    }
  }
}

/** Lists a family's directives up to its first claim, with each `%block` between. Quick enough for a keystroke. */
export function directivesAfter(sources: readonly Source[], place: Place, name: string): Directive[] {
  const found: Directive[] = [];
  for (const directive of itemsAfter(sources, place, name, likelyReach)) {
    const { tag } = directive.declaration;
    const isOwn = isAbout(directive.declaration, name);
    if (isOwn || tag === 'block' || tag === 'blockUnion') found.push(directive);
    if (isOwn && CLAIMS.includes(tag)) break;
  }
  return found;
}

/** Lists a family's `%terminates` and `%reduces`, which its clauses have to pass however late those stand. */
export function measuresAfter(sources: readonly Source[], place: Place, name: string): Directive[] {
  return [...itemsAfter(sources, place, name, likelyReach)].filter(
    ({ declaration }) => ['terminates', 'reduces'].includes(declaration.tag) && isAbout(declaration, name),
  );
}

/** Checks all up to that place. */
export function loadTo(context: Context, { index, offset }: Place): Loaded {
  return context.load(firstOf(context.everything(), index + 1), forAsking(context.settings), { upTo: offset });
}

/** Finds the entry of a directive that has been loaded. */
export function entryOf(
  { development }: Loaded,
  { index, item }: Pick<Directive, 'index' | 'item'>,
): Entry | undefined {
  return development.units[index].entries.find(({ end }) => end === item.end);
}
