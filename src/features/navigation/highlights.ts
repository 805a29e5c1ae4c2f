// What each name in some lines is, and the free variables that are used only once.
import type { Range } from '../../project/document.js';
import type { Referent } from './referent.js';
import type { Role } from './roles.js';
import type { View } from './view.js';

/** As Vim's 'synmaxcol': generated text can put a whole signature on one line. */
const MAX_COLUMN = 3000;
const MAX_SINGLETONS = 500;

/** Flat, since there are thousands. The columns are those of a `Position`. */
export type Highlight = [line: number, from: number, to: number, role: Role, introduces: boolean];

/** Both are included. */
export type Lines = [first: number, last: number];

export interface Singleton extends Range {
  message: string;
}

/** In the order of the text, for each stretch of lines. */
export function highlights(view: View, stretches: readonly Lines[] = [[1, Infinity]]): Highlight[] {
  const { index, roles, order, source } = view;
  const { document } = source;
  const found: Highlight[] = [];
  for (const [first, last] of stretches) {
    const span = { start: document.lineSpan(first).start, end: document.lineSpan(last).end };
    for (const { mentions } of index.itemsIn(order, span)) {
      for (const { start, end, name, referent, introduces } of mentions) {
        if (start < span.start || end > span.end || referent.tag === 'undeclared') continue;
        if (start - document.lineSpan(document.lineAt(start)).start > MAX_COLUMN) continue;
        const { line, column } = document.positionAt(start);
        found.push([line, column, column + Buffer.byteLength(name), roles.of(referent), introduces]);
      }
    }
  }
  return found;
}

/** In declarations only: a query asks for its variables. A name that starts with `_` says that once is meant. */
export function singletons({ index, order, source: { document } }: View): Singleton[] {
  const found: Singleton[] = [];
  for (const { item, mentions } of index.itemsIn(order, { start: 0, end: document.text.length })) {
    if (item.declaration.tag !== 'constant') continue;
    const repeated = new Set<Referent>(mentions.flatMap(({ referent, introduces }) => (introduces ? [] : [referent])));
    for (const mention of mentions) {
      const { name, referent } = mention;
      if (referent.tag !== 'free' || repeated.has(referent) || name.startsWith('_')) continue;
      if (found.length === MAX_SINGLETONS) return found;
      found.push({
        ...document.rangeOf(mention),
        message: `${name} is used only once. If that is meant, write _${name}`,
      });
    }
  }
  return found;
}
