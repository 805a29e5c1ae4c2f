import type { Document, Range } from '../project/document.js';

const MAX_LINES = 4;
const CONTEXT = 60;
const MAX_MARKED = 100;
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/u;

/** As many cells of `fill` as a terminal gives to `text`. */
function cover(text: string, fill: string): string {
  return text.replace(/./gsu, (character) =>
    /\p{Mn}/u.test(character) ? '' : fill.repeat(WIDE.test(character) ? 2 : 1),
  );
}

/** The lines of the range, each with carets under its share. Long lines are cut around it. */
export function excerpt(
  document: Document,
  range: Range,
  escape: (text: string) => string,
  paint: (style: 'dim' | 'red', text: string) => string,
): string[] {
  if (document.text === '') return [];
  const span = document.spanOf(range);
  const last = Math.min(range.end.line, range.start.line + MAX_LINES - 1);
  const gutter = (label: string): string => paint('dim', `${label.padStart(String(last).length + 2)} |`);
  const piece = (start: number, end: number): string => escape(document.slice({ start, end }).replaceAll('\t', '    '));
  const lines: string[] = [];
  for (let line = range.start.line; line <= last; line++) {
    const { start, end } = document.lineSpan(line);
    const from = Math.max(span.start, start + Math.max(0, document.lineText(line).search(/\S/)));
    const to = Math.max(from, Math.min(span.end, end, from + MAX_MARKED));
    const before = from - start > CONTEXT ? `...${piece(from - CONTEXT, from)}` : piece(start, from);
    const after = end - to > CONTEXT ? `${piece(to, to + CONTEXT)}...` : piece(to, end);
    lines.push(`${gutter(String(line))} ${before}${piece(from, to)}${after}`);
    lines.push(`${gutter('')} ${cover(before, ' ')}${paint('red', cover(piece(from, to), '^') || '^')}`);
  }
  return last < range.end.line ? [...lines, `${gutter('')} ...`] : lines;
}
