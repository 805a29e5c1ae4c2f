import type { Dialect } from '../lf/provenance.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import { readItems } from '../syntax/parser.js';
import { skippedIn, type Skipped } from '../syntax/skipped.js';
import type { Item } from '../syntax/tree.js';
import type { FileKind } from './config.js';
import type { Document } from './document.js';

/** A source is a file's text, and how it is to be read. */
export interface Source {
  readonly document: Document;
  readonly kind: FileKind;
}

export function dialectOf(kind: FileKind): Dialect {
  return kind === 'twelf' ? 'twelf' : 'elf';
}

export function itemsOf({ document, kind }: Source, from = 0, queries = kind === 'query'): Generator<Item> {
  return readItems(document.text, { dialect: dialectOf(kind), queries, from });
}

export function syntaxErrorOf({ declaration, periodError }: Item): Diagnostic | undefined {
  return declaration.tag === 'malformed' ? declaration.error : periodError;
}

const skipped = { elf: new WeakMap<Document, Skipped[]>(), twelf: new WeakMap<Document, Skipped[]>() };

/** Each version of a text is scanned once. */
export function skippedOf({ document, kind }: Source): readonly Skipped[] {
  const dialect = dialectOf(kind);
  const found = skipped[dialect].get(document) ?? skippedIn(document.text, dialect);
  skipped[dialect].set(document, found);
  return found;
}
