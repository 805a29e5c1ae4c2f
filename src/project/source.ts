import type { Diagnostic } from '../syntax/diagnostic.js';
import { readItems } from '../syntax/parser.js';
import type { Dialect, Item } from '../syntax/tree.js';
import type { FileKind } from './config.js';
import type { Document } from './document.js';

/** A file's text, and how it is to be read. */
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

export function syntaxErrorOf({ declaration, slip }: Item): Diagnostic | undefined {
  return declaration.tag === 'malformed' ? declaration.error : slip;
}
