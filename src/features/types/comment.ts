// The comment that documents a declaration.
import type { Span } from '../../lf/provenance.js';
import type { Document } from '../../project/document.js';

const LINE_COMMENT = /^\s*%(%+|\s|$)/;

function tidy(lines: string[]): string | undefined {
  const worded = lines.filter((line) => !/^\s*([-=*%_~#])\1{3,}\s*$/.test(line));
  const indent = worded.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  const text = worded.map((line) => line.slice(indent).trimEnd()).join('\n');
  return text.trim() || undefined;
}

function withoutMarks(line: string): string {
  return line.replace(/^\s*%+/, '').replace(/\s%+\s*$/, '');
}

function blockComment(text: string): string | undefined {
  const [first, ...rest] = text.slice(2, -2).split('\n');
  return [first.trim(), tidy(rest)].filter(Boolean).join('\n') || undefined;
}

function above(document: Document, item: Span, previousEnd: number): string | undefined {
  const gap = document.slice({ start: previousEnd, end: item.start });
  const lines = gap.split('\n');
  // The first line is the rest of the previous item's, and the last is this item's indentation.
  const own = lines.slice(previousEnd === 0 ? 0 : 1, -1);
  const comment = own.slice(own.findLastIndex((line) => !LINE_COMMENT.test(line)) + 1);
  if (comment.length > 0) return tidy(comment.map(withoutMarks));

  const close = /\}%[ \t]*\n?[ \t]*$/.exec(gap);
  if (!close) return undefined;
  let depth = 0;
  for (const { 0: mark, index } of [...gap.matchAll(/%\{|\}%/g)].reverse()) {
    if ((depth += mark === '}%' ? 1 : -1) > 0) continue;
    const trailsPrevious = previousEnd > 0 && index < lines[0].length && lines.length > 1;
    return trailsPrevious ? undefined : blockComment(gap.slice(index, close.index + 2));
  }
  return undefined;
}

function beside(document: Document, item: Span): string | undefined {
  const rest = document.slice({ start: item.end, end: document.lineSpan(document.lineAt(item.end)).end });
  const comment = rest.replace(/^\s*%(name|infix|prefix|postfix)\s[^%]*/, '').trim();
  if (/^%\{.*\}%$/.test(comment)) return blockComment(comment);
  return LINE_COMMENT.test(comment) ? tidy([withoutMarks(comment)]) : undefined;
}

/** What stands directly above the item, and what follows it on its last line. */
export function commentOn(document: Document, item: Span, previousEnd: number): string | undefined {
  return [above(document, item, previousEnd), beside(document, item)].filter(Boolean).join('\n') || undefined;
}
