// The directives about a family, which mostly stand after the place where they are needed.
import type { ItemCheck } from '../check/item-check.js';
import type { Span } from '../lf/provenance.js';
import type { Constant } from '../lf/term.js';
import { itemSource } from '../project/development.js';
import { outlineOf } from '../project/outline.js';
import { firstOf, type Sequence } from '../project/project.js';
import { forAsking } from '../project/settings.js';
import { itemsOf, type Source } from '../project/source.js';
import type { Context } from '../project/workspace.js';
import { conclusionOf, namesIn } from '../syntax/structure.js';
import type { Declaration, Item, ModeSyntax, Name } from '../syntax/tree.js';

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

export function untrusted(declaration: Declaration): Declaration {
  return declaration.tag === 'trustme' ? untrusted(declaration.declaration) : declaration;
}

function namesOfModes(modes: ModeSyntax): Name[] {
  return modes.form === 'short' ? [modes.family] : namesIn(conclusionOf([modes.body]));
}

/** The names that may be the families that a directive is about. */
export function subjectsOf(declaration: Declaration): Name[] {
  if ('patterns' in declaration) return declaration.patterns.map(({ family }) => family);
  return 'modes' in declaration ? declaration.modes.flatMap(namesOfModes) : [];
}

export function isBefore(one: Place, other: Place): boolean {
  return (one.index - other.index || one.offset - other.offset) < 0;
}

export class FamilyText {
  readonly sequence: Sequence;
  /** In order, as far as the family's name keeps its meaning. */
  readonly directives: Directive[] = [];
  /** Past the last mention of the family. */
  readonly end: Place;

  constructor(
    private readonly context: Context,
    readonly family: Constant,
    /** The first `%total` ends the reading, but not before this source. */
    reach = 0,
  ) {
    this.sequence = context.everything();
    const { name } = family;
    const declared = this.placeOf(family);
    let end = { index: declared.index, offset: declared.end };
    for (const [index, source] of this.sequence.sources.entries()) {
      const from = index === declared.index ? declared.end : 0;
      if (index < declared.index || !source.document.text.includes(name, from)) continue;
      const shadow = outlineOf(source).find((other) => other.name === name && other.start >= from)?.item.start;
      const last = Math.min(source.document.text.lastIndexOf(name), (shadow ?? Infinity) - 1);
      for (const item of itemsOf(source, from)) {
        if (item.start > last) break;
        const declaration = untrusted(item.declaration);
        if (subjectsOf(declaration).some(({ text }) => text === name))
          this.directives.push({ index, item, declaration });
        if (item.text.includes(name)) end = { index, offset: item.end };
      }
      if (shadow !== undefined || (index >= reach && this.first('total'))) break;
    }
    this.end = end;
  }

  first(...tags: Declaration['tag'][]): Directive | undefined {
    return this.directives.find(({ declaration }) => tags.includes(declaration.tag));
  }

  /** The first place where the modes and worlds are both known. */
  get settled(): Place {
    const last = this.directives.findLast(
      ({ declaration }) => declaration.tag === 'mode' || declaration.tag === 'worlds',
    );
    return last && this.first('worlds') ? { index: last.index, offset: last.item.end } : this.end;
  }

  /** What the `%mode` calls the explicit arguments. */
  get modeNames(): string[] {
    const mode = this.first('mode', 'covers')?.declaration;
    const own = mode && 'modes' in mode ? mode.modes.find((each) => this.isOwn(each)) : undefined;
    return own?.form === 'short' ? own.modes.map(({ name }) => name.text) : [];
  }

  isOwn(modes: ModeSyntax): boolean {
    return namesOfModes(modes).some(({ text }) => text === this.family.name);
  }

  /** Whether any file declares this name, before or after. */
  declares(name: string): boolean {
    return this.sequence.sources.some(
      (source) => source.document.text.includes(name) && outlineOf(source).some((declared) => declared.name === name),
    );
  }

  sourceAt(index: number): Source {
    return this.sequence.sources[index];
  }

  /** Where a constant's declaration stands now. */
  placeOf({ origin, itemSpan }: Constant): Span & { index: number } {
    const index = this.sequence.sources.findIndex(({ document }) => document.file === origin.file);
    return { index, start: itemSpan.start + origin.shift, end: itemSpan.end + origin.shift };
  }

  /** Runs `work` with the signature as it is at that place. Errors are laid at the door of `item`. */
  at<T>({ index, offset }: Place, item: Item, work: (check: ItemCheck) => T): T {
    const { context } = this;
    const { development, point } = context.load(firstOf(this.sequence, index + 1), forAsking(context.settings), {
      upTo: offset,
    });
    const { kind, document } = this.sourceAt(index);
    const source = itemSource(kind, { file: document.file, shift: 0 });
    return development.at(point, () => work(development.checker.begin(item, source)));
  }
}
