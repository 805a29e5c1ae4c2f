import { familyOf } from '../lf/normalise.js';
import type { Span } from '../lf/provenance.js';
import type { Signature } from '../lf/signature.js';
import type { Constant } from '../lf/term.js';
import type { Printer } from '../print/printer.js';
import { withoutLayout } from '../syntax/one-line.js';
import type { Item } from '../syntax/tree.js';
import type { Node } from './node.js';

/** What the words of a type error are made from. */
export interface Wording {
  readonly signature: Signature;
  /** The terms of the item, in the order in which they were checked. */
  readonly roots: readonly Node[];
  readonly printer: (implicit?: boolean) => Printer;
  /** Returns a piece of the item's text, on one line. */
  readonly quote: (span: Span) => string;
}

const LONGEST_QUOTE = 60;

export function quoteFrom({ text, start }: Pick<Item, 'text' | 'start'>, span: Span): string {
  const characters = [...withoutLayout(text.slice(span.start - start, span.end - start))];
  return characters.length > LONGEST_QUOTE ? `${characters.slice(0, LONGEST_QUOTE).join('')}…` : characters.join('');
}

export function notAFamily({ name, type }: Constant): string {
  return `${name} makes a term of ${familyOf(type).name}. Only a name whose declaration ends in "type" makes a type`;
}
