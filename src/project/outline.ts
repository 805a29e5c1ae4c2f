// An outline has what a file declares. It is read from the syntax alone, so errors do not hide the rest.
import type { Span } from '../lf/provenance.js';
import { spanOf } from '../syntax/span.js';
import type { Declaration, Element, Expression, Item, Name } from '../syntax/tree.js';
import type { Document } from './document.js';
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

const outlines = new WeakMap<Document, { kind: Source['kind']; outline: Declared[] }>();

/** Works as `itemsOf` does. Reading all the items leaves the outline behind, so a loaded file needs no second parse. */
export function* outlining(source: Source): Generator<Item> {
  const outline: Declared[] = [];
  let previousEnd = 0;
  for (const item of itemsOf(source)) {
    for (const [{ text, start, end }, kind] of namesDeclaredBy(item.declaration)) {
      if (text !== '_') outline.push({ name: text, kind, start, end, item: spanOf(item), previousEnd });
    }
    previousEnd = item.end;
    yield item;
  }
  outlines.set(source.document, { kind: source.kind, outline });
}

export function outlineOf(source: Source): Declared[] {
  if (outlines.get(source.document)?.kind !== source.kind) for (const items = outlining(source); !items.next().done;);
  return outlines.get(source.document)?.outline ?? [];
}
