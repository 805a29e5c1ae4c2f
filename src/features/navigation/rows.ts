// A list of places can have a hundred thousand entries. As one text, it passes through every thread and process as it
// is, where each would otherwise take the entries apart and build them again.
import type { Span } from '../../lf/provenance.js';
import type { Document } from '../../project/document.js';

export interface Rows {
  files: string[];
  count: number;
  /**
   * Each line has the number of a file, counted from 1, the line and column of a start and of an end, and then the
   * entry's text. One space follows each number.
   */
  text: string;
}

/** `textOf` must return a single line. It is also given the line on which the place starts. */
export function rowsOf<T>(
  entries: readonly T[],
  placeOf: (entry: T) => [Document, Span],
  textOf: (entry: T, line: number) => string,
): Rows {
  const numbers = new Map<string, number>();
  const lines = entries.map((entry) => {
    const [document, span] = placeOf(entry);
    const { start, end } = document.rangeOf(span);
    if (!numbers.has(document.file)) numbers.set(document.file, numbers.size + 1);
    return [numbers.get(document.file), start.line, start.column, end.line, end.column, textOf(entry, start.line)].join(
      ' ',
    );
  });
  return { files: [...numbers.keys()], count: lines.length, text: lines.join('\n') };
}
