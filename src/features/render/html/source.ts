// Shows text as it is written, with each name of a constant as a link.
import type { Constant } from '../../../lf/term.js';
import { dialectOf } from '../../../project/source.js';
import { Lexer } from '../../../syntax/lexer.js';
import type { FileListing, ItemListing } from '../book/catalog.js';
import { escape, type HtmlStyle } from './style.js';

/** The browser lays out a long source in pieces of this many lines, and only those that come into view. */
const LINES_IN_PIECE = 100;

/** No element crosses a line's end, so that the lines can be numbered. */
function wrapped(tag: string, text: string): string {
  if (!/\S/.test(text)) return escape(text);
  return escape(text).replace(/[^\n]+/g, (line) => (line.trim() === '' ? line : `<${tag}>${line}</${tag}>`));
}

/** Links the names of a development's items, which it must be given in order. */
export class Linker {
  private readonly inForce = new Map<string, Constant>();

  constructor(private readonly style: HtmlStyle) {}

  link({ entry, constants, file }: ItemListing): string {
    const { source } = file;
    const text = source.document.text.slice(entry.start, entry.end);
    const declaredAt = new Map(constants.map((each) => [each.span.start - each.itemSpan.start, each]));
    /** A binder's scope ends with the brackets around it, of which `depth` are open. */
    const bound: { name: string; depth: number; isOpen: boolean }[] = [];
    const bindsNames = !['total', 'terminates', 'reduces', 'prove', 'establish'].includes(entry.tag);
    let html = '';
    let depth = 0;
    let previous = '';
    const lexer = new Lexer(text, dialectOf(source.kind));
    for (; lexer.kind !== 'end'; previous = lexer.kind, lexer.advance()) {
      const { kind, start, end } = lexer;
      const written = text.slice(start, end);
      html += wrapped('i', text.slice(lexer.previousEnd, start));
      if (kind === '(' || kind === '[' || kind === '{') depth++;
      else if (kind === ')' || kind === ']' || kind === '}') {
        for (depth--; bound.length > 0 && bound[bound.length - 1].depth > depth;) bound.pop();
        // A variable is in scope once its own binder has closed.
        const last = bound.at(-1);
        if (last?.depth === depth) last.isOpen = true;
      }
      const binds = kind === 'name' && bindsNames && (previous === '[' || previous === '{');
      if (binds) bound.push({ name: written, depth: depth - 1, isOpen: false });
      const isFree = kind === 'name' && !binds && !bound.some(({ name, isOpen }) => isOpen && name === written);
      const constant = isFree ? (declaredAt.get(start) ?? this.inForce.get(written)) : undefined;
      html += constant ? this.style.constant(constant) : kind === 'keyword' ? wrapped('b', written) : escape(written);
    }
    for (const constant of constants) this.inForce.set(constant.name, constant);
    return html + wrapped('i', text.slice(lexer.previousEnd));
  }
}

/** Lays out a whole file, with the anchor `L1` on its first line. `linked` has the HTML of each item. */
export function sourceListing({ source, items }: FileListing, linked: ReadonlyMap<ItemListing, string>): string {
  const { text } = source.document;
  let html = '';
  let end = 0;
  const failing = new Set<number>();
  for (const item of items) {
    const { entry, verdict } = item;
    html += wrapped('i', text.slice(end, entry.start)) + linked.get(item);
    end = entry.end;
    if (verdict.diagnostics.length === 0) continue;
    for (let line = source.document.lineAt(entry.start); line <= source.document.lineAt(end); line++) failing.add(line);
  }
  const lines = (html + wrapped('i', text.slice(end))).replace(/\n$/, '').split('\n');
  const pieces: string[] = [];
  for (let from = 0; from < lines.length; from += LINES_IN_PIECE) {
    const numbered = lines
      .slice(from, from + LINES_IN_PIECE)
      .map(
        (line, index) =>
          `<li id="L${from + index + 1}" value="${from + index + 1}"${failing.has(from + index + 1) ? ' class="failed"' : ''}>${line}</li>`,
      );
    pieces.push(`<ol style="--lines:${numbered.length}">${numbered.join('')}</ol>`);
  }
  return `<div class="listing">${pieces.join('\n')}</div>`;
}
