// What the names of a sequence of files stand for. It keeps only their outlines, and parses an item when asked about it.
import { append, countWhile } from '../../lf/lists.js';
import type { Span } from '../../lf/provenance.js';
import { outlineOf, type Declared } from '../../project/outline.js';
import { dialectOf, itemsOf, type Source } from '../../project/source.js';
import { isNameCharacter } from '../../syntax/lexer.js';
import type { Item } from '../../syntax/tree.js';
import { mentionsIn } from './mentions.js';
import type { DeclaredConstant, Mention, Surroundings } from './referent.js';

/** An item, and its place in the order of loading. */
export interface Resolved {
  readonly source: Source;
  readonly order: number;
  readonly item: Item;
  readonly mentions: readonly Mention[];
}

/** The last element that passes, where all that pass come first. */
function lastOfPrefix<T>(list: readonly T[], passes: (element: T) => boolean): T | undefined {
  return list[countWhile(list, passes) - 1];
}

/** Where `name` may be mentioned: as a whole word, in quotes, or after a mode's sign. */
function offsetsOf(text: string, name: string): number[] {
  const ends = (offset: number, allowed: string): boolean =>
    !isNameCharacter(text.charCodeAt(offset)) || allowed.includes(text[offset]);
  const offsets: number[] = [];
  for (let at = -1; (at = text.indexOf(name, at + 1)) >= 0;) {
    if (ends(at - 1, "'+-*1") && ends(at + name.length, "'")) offsets.push(at);
  }
  return offsets;
}

export class NameIndex {
  /** Each name's declarations, in the order of loading. */
  private readonly byName = new Map<string, { order: number; constant: DeclaredConstant }[]>();
  /** A file that is loaded twice declares the same things both times. */
  private readonly constants = new Map<Declared, DeclaredConstant>();

  constructor(readonly sources: readonly Source[]) {
    sources.forEach((source, order) => {
      for (const declared of outlineOf(source)) {
        const constant = this.constants.get(declared) ?? { tag: 'constant', source, declared };
        this.constants.set(declared, constant);
        append(this.byName, declared.name, { order, constant });
      }
    });
  }

  declaredIn(order: number): DeclaredConstant[] {
    return outlineOf(this.sources[order]).map((declared) => this.constants.get(declared) as DeclaredConstant);
  }

  declarationsOf(name: string): DeclaredConstant[] {
    return [...new Set(this.byName.get(name)?.map(({ constant }) => constant))];
  }

  /** The declaration in force at an offset of the source `order`. */
  lookup(name: string, order: number, offset: number): DeclaredConstant | undefined {
    const namesakes = this.byName.get(name);
    if (!namesakes) return undefined;
    return lastOfPrefix(namesakes, (one) => (one.order - order || one.constant.declared.item.end - offset) <= 0)
      ?.constant;
  }

  /** The items that overlap or touch `span`. */
  *itemsIn(order: number, { start, end }: Span): Generator<Resolved> {
    for (const item of itemsOf(this.sources[order], this.itemStartBefore(order, start))) {
      if (item.start > end) return;
      if (item.end >= start) yield this.resolve(order, item);
    }
  }

  /** Every item that mentions one of the names, and perhaps a few more. */
  *itemsWith(names: readonly string[], orders: Iterable<number> = this.sources.keys()): Generator<Resolved> {
    for (const order of orders) {
      const source = this.sources[order];
      const offsets = names.flatMap((name) => offsetsOf(source.document.text, name)).sort((one, other) => one - other);
      let items = itemsOf(source);
      let readTo = 0;
      for (const offset of offsets) {
        if (offset < readTo) continue;
        const nearer = this.itemStartBefore(order, offset);
        if (nearer > readTo) items = itemsOf(source, nearer);
        let item: Item | undefined;
        do item = items.next().value;
        while (item && item.end <= offset);
        if (!item) break;
        readTo = item.end;
        yield this.resolve(order, item);
      }
    }
  }

  /** The item of a declaration, as its file is first loaded. */
  itemOf({ source, declared }: DeclaredConstant): Resolved {
    const [item] = itemsOf(source, declared.item.start);
    return this.resolve(this.sources.indexOf(source), item);
  }

  private itemStartBefore(order: number, offset: number): number {
    return lastOfPrefix(outlineOf(this.sources[order]), ({ item }) => item.start <= offset)?.item.start ?? 0;
  }

  private resolve(order: number, item: Item): Resolved {
    const source = this.sources[order];
    const surroundings: Surroundings = {
      lookup: (name) => this.lookup(name, order, item.start),
      declared: (name) => this.lookup(name, order, item.end),
    };
    return {
      source,
      order,
      item,
      mentions: mentionsIn(item, source.document.text, dialectOf(source.kind), surroundings),
    };
  }
}
