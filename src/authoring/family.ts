// A family as the text has it: its declaration, its directives, and the signature at any place among them.
import type { Checker } from '../check/checker.js';
import type { ItemCheck } from '../check/item-check.js';
import { remembered } from '../lf/lists.js';
import type { Span } from '../lf/provenance.js';
import type { Constant } from '../lf/term.js';
import { itemSource } from '../project/development.js';
import type { Document, Location } from '../project/document.js';
import { Entry } from '../project/entry.js';
import type { Sequence } from '../project/project.js';
import type { Source } from '../project/source.js';
import type { Context } from '../project/workspace.js';
import { isNameCharacter } from '../syntax/lexer.js';
import type { Declaration, Item } from '../syntax/tree.js';
import {
  endOf,
  isAbout,
  isDeclared,
  itemsAfter,
  loadTo,
  measuresAfter,
  modeNamesIn,
  type Directive,
  type Place,
} from './directives.js';

/** Returns where a constant's declaration stands now. */
export function placeOf({ sources }: Sequence, { origin, itemSpan }: Constant): Span & { index: number } {
  const index = sources.findIndex(({ document }) => document.file === origin.file);
  return { index, start: itemSpan.start + origin.shift, end: itemSpan.end + origin.shift };
}

/** Each stage of a proof asks about the same family, and the text may be long. */
const lastMentions = new WeakMap<Document, Map<string, number>>();

function lastMention({ document }: Source, name: string): number {
  const byName = remembered(lastMentions, document, () => new Map<string, number>());
  return remembered(byName, name, () => lastWordIn(document.text, name));
}

/** Returns an offset within the last word of the text that is the name, or else 0. */
function lastWordIn(text: string, name: string): number {
  const isInName = (offset: number): boolean =>
    offset >= 0 && offset < text.length && isNameCharacter(text.charCodeAt(offset));
  let last = -1;
  for (let at = -1; (at = text.indexOf(name, at + 1)) >= 0;)
    if (!isInName(at - 1) && !isInName(at + name.length)) last = at;
  return last + 1;
}

/** Returns the place of a constant's name. One that no loaded item declares has none. */
export function locationOf({ origin, span }: Constant): Location | undefined {
  return origin instanceof Entry ? origin.unit.document.locate(span, origin.shift) : undefined;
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
    for (const each of itemsAfter(this.sequence.sources, end, name, lastMention)) {
      if (each.index > end.index && end.index >= reach && this.first('total')) break;
      if (isAbout(each.declaration, name)) this.directives.push(each);
      if (each.item.text.includes(name)) end = endOf(each);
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
    return last && this.first('worlds') ? endOf(last) : this.end;
  }

  /** The `%terminates` and `%reduces`, also in the files after that of the `%total`. */
  get measures(): Directive[] {
    const { index, end } = this.placeOf(this.family);
    return measuresAfter(this.sequence.sources, { index, offset: end }, this.family.name);
  }

  /** What the `%mode` calls the explicit arguments. */
  get modeNames(): string[] {
    return modeNamesIn(this.directives, this.family);
  }

  readonly isTaken = (name: string): boolean => isDeclared(this.context, name);

  sourceAt(index: number): Source {
    return this.sequence.sources[index];
  }

  placeOf(constant: Constant): Span & { index: number } {
    return placeOf(this.sequence, constant);
  }

  /** Runs `work` with the signature as it is at that place. An error is reported as one of `item`. */
  at<T>(place: Place, item: Item, work: (check: ItemCheck, checker: Checker) => T): T {
    const { development, point } = loadTo(this.context, place);
    const { checker } = development;
    const { kind, document } = this.sourceAt(place.index);
    const source = itemSource(kind, { file: document.file, shift: 0 });
    return development.at(point, () => work(checker.begin(item, source), checker));
  }
}
