// Ranges count bytes, and JavaScript's strings do not.
import { normalize } from '../project/decode.js';
import type { Position, Range } from '../server/protocol.js';

function offsetOf(text: string, { line, column }: Position): number {
  let start = 0;
  for (let number = 1; number < line; number++) {
    const end = text.indexOf('\n', start);
    if (end < 0) return text.length;
    start = end + 1;
  }
  const prefix = Buffer.from(text.slice(start, start + column)).subarray(0, column - 1);
  return start + prefix.toString().length;
}

/** The text before, in and after a range, with LF line ends. */
export function splitAt(bufferText: string, range: Range): [before: string, inside: string, after: string] {
  const text = normalize(bufferText);
  const [start, end] = [offsetOf(text, range.start), offsetOf(text, range.end)];
  return [text.slice(0, start), text.slice(start, end), text.slice(end)];
}

/** `text` has no line end. */
export function advance({ line, column }: Position, text: string): Position {
  return { line, column: column + Buffer.byteLength(text) };
}

/** `head : type`, with a long type on the lines below. */
export function judgment(head: string, type: string, width: number): string[] {
  const oneLine = `${head} : ${type}`;
  if (!oneLine.includes('\n') && oneLine.length <= width) return [oneLine];
  return [...head.split('\n'), ...type.split('\n').map((line, index) => `${index === 0 ? '  : ' : '    '}${line}`)];
}
