// Finds the comments inside an item, and the premise that each is about.
import type { Span } from '../../../lf/provenance.js';
import { dialectOf, itemsOf } from '../../../project/source.js';
import { Lexer } from '../../../syntax/lexer.js';
import { spanOfPhrase, splitType, type Phrase } from '../../../syntax/structure.js';
import type { Declaration } from '../../../syntax/tree.js';
import { joinNotes, type Notes } from '../model/notes.js';
import type { ItemListing } from './catalog.js';
import { commentsIn } from './comments.js';

/** Lists the spans of a declared type's binders and then of its conclusion, in the order of the text. */
function partsOf(declaration: Declaration): (Span & { position: number })[] {
  if (declaration.tag !== 'constant' || !declaration.type) return [];
  const parts: Span[] = [];
  let rest: Phrase = [declaration.type];
  for (let sides; (sides = splitType(rest)); rest = sides.body) parts.push(spanOfPhrase(sides.domain));
  return [...parts, spanOfPhrase(rest)]
    .map((span, position) => ({ ...span, position }))
    .sort((one, other) => one.start - other.start);
}

/** A comment is about the part that it stands in or beside, or else about the next. */
export function notesIn({ entry, file: { source } }: ItemListing): Notes {
  const notes = new Map<number, string>();
  const { text } = source.document;
  if (!text.slice(entry.start + 1, entry.end).includes('%')) return notes;
  const [item] = itemsOf(source, entry.start);
  const parts = partsOf(item.declaration);
  const lexer = new Lexer(text, dialectOf(source.kind), entry.start);
  for (lexer.advance(); lexer.kind !== 'end' && lexer.start < entry.end; lexer.advance()) {
    const at = lexer.previousEnd;
    for (const { markdown, isBeside } of commentsIn(text, at, lexer.start)) {
      const part = isBeside ? parts.findLast(({ start }) => start < at) : parts.find(({ end }) => end > at);
      const position = (part ?? (isBeside ? undefined : parts.at(-1)))?.position ?? -1;
      notes.set(position, joinNotes(notes.get(position), markdown) as string);
    }
  }
  return notes;
}
