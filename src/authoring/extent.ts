// The text that goes with an item when it is moved, and the blanks that go with anything that is removed.
import type { Span } from '../lf/provenance.js';
import type { Edit } from '../project/draft.js';
import { dialectOf, type Source } from '../project/source.js';
import { tokensOf } from '../syntax/tokens.js';

function lineStartAt(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

function restOfLine(text: string, offset: number): string {
  const feed = text.indexOf('\n', offset);
  return text.slice(offset, feed < 0 ? undefined : feed + 1);
}

/** Returns where the lines of comment directly above an item begin. An item that shares its line has none. */
export function startWithComment(text: string, item: Span, previousEnd: number): number {
  let start = previousEnd === 0 ? 0 : undefined;
  let depth = 0;
  for (let at = previousEnd; at < item.start; at++) {
    if (text.startsWith('%{', at)) [depth, at] = [depth + 1, at + 1];
    else if (depth > 0 && text.startsWith('}%', at)) [depth, at] = [depth - 1, at + 1];
    else if (depth === 0 && text[at] === '%') at += restOfLine(text, at).trimEnd().length - 1;
    else if (depth === 0 && text[at] === '\n') {
      if (start === undefined || text.slice(lineStartAt(text, at), at).trim() === '') start = at + 1;
    }
  }
  return start ?? item.start;
}

/** Returns where an item ends, with the comment beside it. */
export function endWithComment(text: string, item: Span): number {
  const rest = restOfLine(text, item.end).trimEnd();
  return /^\s*(%([%\s].*)?|%\{((?!%\{|\}%).)*\}%)$/.test(rest) ? item.end + rest.length : item.end;
}

/** Removes the span, and leaves no empty line or doubled blank in its place. Every comment outside the span stays. */
export function removal(text: string, { start, end }: Span): Edit {
  const [before, after] = [text.slice(lineStartAt(text, start), start), restOfLine(text, end)];
  const blanksBefore = (offset: number): number => text.slice(0, offset).trimEnd().length;
  if (before.trim() !== '') return { start: blanksBefore(start), end, text: '' };
  if (after.trim() !== '') {
    const above = blanksBefore(start);
    // A period or a parenthesis joins the line above, unless a comment might swallow it there.
    const joins = /^\s*[.)]/.test(after) && !text.slice(lineStartAt(text, above), above).includes('%');
    return joins ? { start: above, end, text: '' } : { start, end: end + after.search(/\S/), text: '' };
  }
  const [top, bottom] = [start - before.length, end + after.length];
  const below = /^\s*\n/.exec(text.slice(bottom))?.[0].length ?? 0;
  const isSetOff = text.slice(lineStartAt(text, Math.max(top - 1, 0)), top).trim() === '';
  if (bottom + below < text.length) return { start: top, end: isSetOff ? bottom + below : bottom, text: '' };
  // The final line feed is left alone, since an editor has no position after it.
  const last = blanksBefore(top);
  const from = last === 0 ? 0 : last + restOfLine(text, last).replace('\n', '').length;
  return { start: from, end: text.length - Number(text.endsWith('\n')), text: '' };
}

/** Returns the edit that leaves only the span's comments in its place, if it has any. */
export function leavingComments({ document: { text }, kind }: Source, { start, end }: Span): Edit | undefined {
  const tokens = tokensOf(text, dialectOf(kind), { start, end });
  const gaps = tokens.map((token, at) => text.slice(tokens[at - 1]?.end ?? start, token.start));
  const comments = gaps.filter((gap) => gap.trim() !== '').join('');
  if (comments === '') return undefined;
  // A line comment must not swallow what follows the span.
  const keepsLineEnd = /\n\s*$/.test(comments) && restOfLine(text, end).trim() !== '';
  return { start, end, text: keepsLineEnd ? comments.trimStart() : comments.trim() };
}

/** Returns `fresh`, to put in the place of a whole item, below the comments that stand inside that item. */
export function belowComments(source: Source, item: Span, fresh: string): string {
  const comments = leavingComments(source, item)?.text.trimEnd();
  return comments === undefined ? fresh : `${comments}\n${fresh}`;
}
