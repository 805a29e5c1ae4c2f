// What the external server is given in the place of a whole file, and what it does not tell about one.
// All that is left out is blanked, so that lines and byte columns stay those of the user's file.
import type { Span } from '../../lf/provenance.js';
import { Document } from '../../project/document.js';
import { problemOf, type Caveat, type Problem } from '../../project/problem.js';
import { itemsOf } from '../../project/source.js';
import { Lexer } from '../../syntax/lexer.js';
import type { Item } from '../../syntax/tree.js';

const ON_TRUST = new Set(['trustme', 'assert', 'thaw']);

function without({ file, text }: Document, spans: readonly Span[]): Document {
  let [kept, from] = ['', 0];
  for (const { start, end } of spans) {
    kept +=
      text.slice(from, start) + text.slice(start, end).replace(/[^\n]+/g, (run) => ' '.repeat(Buffer.byteLength(run)));
    from = end;
  }
  return new Document(file, kept + text.slice(from));
}

export function itemsIn(document: Document, from = 0, queries = false): Generator<Item> {
  return itemsOf({ document, kind: 'twelf' }, from, queries);
}

/** A `%query` declares nothing, and may never end. */
export function withoutQueries(document: Document): Document {
  if (!document.text.includes('%query')) return document;
  const isQuery = ({ declaration: { tag }, periodError }: Item): boolean =>
    !periodError && (tag === 'query' || tag === 'querytabled');
  return without(document, [...itemsIn(document)].filter(isQuery));
}

/** What precedes the item. Bare queries there are errors, as with the bundled server, but do not stop the load. */
export function before(whole: Document, item: Item): { document: Document; problems: Problem[] } {
  const document = new Document(whole.file, whole.text.slice(0, item.start).trimEnd());
  const bare = [...itemsIn(document)].flatMap(({ start, declaration }) => {
    if (declaration.tag !== 'malformed') return [];
    const [query] = itemsIn(document, start, true);
    return query.declaration.tag === 'goal' && !query.periodError ? [{ query, error: declaration.error }] : [];
  });
  const spans = bare
    .map(({ query }) => query)
    .filter(({ start }, index, all) => index === 0 || start >= all[index - 1].end);
  return { document: without(document, spans), problems: bare.map(({ error }) => problemOf(error, whole)) };
}

export function only({ file, text }: Document, item: Item): Document {
  return without(new Document(file, text.slice(0, item.end)), [{ start: 0, end: item.start }]);
}

/** After an error Twelf would read each further line of a query as a query of its own. Offsets are kept. */
export function onOneLine(text: string): string {
  let line = '';
  for (const lexer = new Lexer(text, 'twelf'); lexer.kind !== 'end'; lexer.advance()) {
    line = line.padEnd(lexer.start) + text.slice(lexer.start, lexer.end).replace(/\p{Cc}/gu, ' ');
  }
  return line;
}

/** Twelf takes things on trust in silence. Tokens are enough to find them, also in text that only Twelf can parse. */
export function survey(document: Document): { declarations: number; trusted: Caveat[] } {
  const found = { declarations: 0, trusted: [] as Caveat[] };
  for (const lexer = new Lexer(document.text, 'twelf'); lexer.kind !== 'end'; lexer.advance()) {
    if (lexer.kind === '.') found.declarations++;
    if (lexer.kind !== 'keyword' || !ON_TRUST.has(lexer.text)) continue;
    found.trusted.push({ ...document.locate(lexer), kind: 'trusted', message: `Taken on trust: %${lexer.text}` });
  }
  return found;
}
