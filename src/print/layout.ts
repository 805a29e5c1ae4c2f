// A group of text stays on one line if it fits, and otherwise breaks between its parts.

export type Doc = string | Group;

interface Group {
  /** `glued` parts have nothing between them. `fill` breaks only where it must, `all` at every gap or at none. */
  readonly style: 'glued' | 'fill' | 'all';
  readonly parts: readonly Doc[];
  /** The length on one line. */
  readonly length: number;
}

export const INDENT = 3;

function group(style: Group['style'], parts: readonly Doc[]): Doc {
  let length = style === 'glued' ? 0 : parts.length - 1;
  for (const part of parts) length += part.length;
  return parts.length === 1 ? parts[0] : { style, parts, length };
}

export const glue = (...parts: Doc[]): Doc => group('glued', parts);
export const fill = (parts: readonly Doc[]): Doc => group('fill', parts);
export const stack = (parts: readonly Doc[]): Doc => group('all', parts);

/** Lays the text out on one line. */
export function flatten(doc: Doc): string {
  if (typeof doc === 'string') return doc;
  const gap = doc.style === 'glued' ? '' : ' ';
  let text = flatten(doc.parts[0] ?? '');
  for (let index = 1; index < doc.parts.length; index++) text += gap + flatten(doc.parts[index]);
  return text;
}

/** Lines after the first are indented, but never past half the width, so deep terms take linear space. */
export function render(doc: Doc, width: number, poll: () => void = () => {}, step = INDENT): string {
  const output: string[] = [];
  let column = 0;
  let lineIndent = 0;
  const newLine = (indent: number): void => {
    poll();
    output.push(`\n${' '.repeat(indent)}`);
    column = lineIndent = indent;
  };
  /** `trailing` is the length of what must follow on the same line. */
  const write = (part: Doc, trailing: number): void => {
    if (typeof part === 'string') {
      if (column + part.length > width && part === ')') newLine(Math.max(lineIndent, 1));
      output.push(part);
      column += part.length;
      return;
    }
    const { style, parts } = part;
    const indent = Math.min(lineIndent + step, Math.max(width >> 1, 1));
    const fits = column + part.length + trailing <= width;
    parts.forEach((inner, index) => {
      const isLast = index === parts.length - 1;
      const after = isLast ? trailing : style === 'glued' ? closerAfter(parts, index, trailing) : 0;
      if (index > 0 && style !== 'glued') {
        const fitsHere = style === 'fill' && column + 1 + inner.length + after <= width;
        const breakHelps = style === 'all' || column > indent + step * 2;
        const startsHere = style === 'fill' && indent + inner.length > 2 * width && column < width * 0.75;
        if (fits || fitsHere || startsHere || !breakHelps) write(' ', 0);
        else newLine(indent);
      }
      write(inner, after);
    });
  };
  write(doc, 0);
  return output.join('');
}

function closerAfter(parts: readonly Doc[], index: number, trailing: number): number {
  return index === parts.length - 2 && typeof parts[index + 1] === 'string' ? parts[index + 1].length + trailing : 0;
}
