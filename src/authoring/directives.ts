// The directives about a family that come after some place. The panel asks at every move, so little text is parsed.
import type { Document } from '../project/document.js';
import type { Entry } from '../project/entry.js';
import type { Loaded } from '../project/loaded.js';
import { outlineOf } from '../project/outline.js';
import { firstOf } from '../project/project.js';
import { forAsking } from '../project/settings.js';
import { itemsOf, type Source } from '../project/source.js';
import type { Context } from '../project/workspace.js';
import type { Declaration } from '../syntax/tree.js';
import { subjectsOf, untrusted, type Directive, type Place } from './family.js';

/** Each of these says that the family is total, and is the last word on it. */
export const CLAIMS: readonly Declaration['tag'][] = ['total', 'prove', 'establish', 'assert'];

/** It finds comments too, so the parser decides. */
const LIKELY = /%(?:mode|worlds|total|terminates|reduces|covers|prove|establish|assert)\b[^.%]*(?:%.*[^.%]*)*/g;

const likelyEnds = new WeakMap<Document, Map<string, number>>();

/** Returns where the last directive that may mention the name ends. */
function reachIn({ document }: Source, name: string): number {
  let ends = likelyEnds.get(document);
  if (ends === undefined) {
    likelyEnds.set(document, (ends = new Map()));
    for (const { 0: text, index } of document.text.matchAll(LIKELY)) {
      for (const word of text.split(/[\s()[\]{}.]+/)) ends.set(word, index + text.length);
    }
  }
  return ends.get(name) ?? 0;
}

function declares(source: Source, name: string, from: number): boolean {
  const isIt = (declared: { name: string; start: number }): boolean => declared.name === name && declared.start >= from;
  return source.document.text.includes(name, from) && outlineOf(source).some(isIt);
}

/** Lists them in order, with each `%block` among them, up to the first claim or the name's next declaration. */
export function directivesAfter(sources: readonly Source[], place: Place, name: string): Directive[] {
  const found: Directive[] = [];
  const startOf = (index: number): number => (index === place.index ? place.offset : 0);
  for (let index = place.index, unread = index; index < sources.length; index++) {
    const reach = reachIn(sources[index], name);
    if (reach <= startOf(index)) continue;
    for (; unread < index; unread++) if (declares(sources[unread], name, startOf(unread))) return found;
    for (const item of itemsOf(sources[index], startOf(index))) {
      if (item.start >= reach) break;
      const declaration = untrusted(item.declaration);
      if ('name' in declaration && declaration.name?.text === name) return found;
      const isOwn = subjectsOf(declaration).some(({ text }) => text === name);
      if (isOwn || declaration.tag === 'block' || declaration.tag === 'blockUnion')
        found.push({ index, item, declaration });
      if (isOwn && CLAIMS.includes(declaration.tag)) return found;
    }
  }
  return found;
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
