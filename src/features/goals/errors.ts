// An error in the panel, with the parts in which the expected and the found type differ.
import type { Span } from '../../lf/provenance.js';
import type { Part } from '../../syntax/diagnostic.js';
import { difference } from './difference.js';
import type { Piece, Sheet } from './sheet.js';

/** The texts of the other parts are terms, which the printer has laid out. */
const PROSE = ['because', 'hint', 'lacks', 'or', 'note'];

function marked(text: string, spans: readonly Span[]): Piece[] {
  const pieces = spans.flatMap(({ start, end }, index): Piece[] => [
    [text.slice(spans[index - 1]?.end ?? 0, start)],
    [text.slice(start, end), 'differs'],
  ]);
  return [...pieces, [text.slice(spans.at(-1)?.end ?? 0)]];
}

export function writeError(
  sheet: Sheet,
  { message, parts }: { message: string; parts: readonly Part[] },
  isUnknown: (name: string) => boolean = () => false,
): void {
  sheet.prose(`Error: ${message}`, 'unproved');
  const pair = ['expected', 'found'].flatMap((wanted) => parts.find(({ label }) => label === wanted) ?? []);
  const spans = pair.length === 2 ? difference(pair[0].text, pair[1].text, isUnknown) : [];
  const column = Math.max(0, ...parts.map(({ label }) => label.length + 4));
  for (const part of parts) {
    const { label, text } = part;
    const pieces: Piece[] = PROSE.includes(label)
      ? [[sheet.wrapped(text, sheet.width - column), 'words']]
      : marked(text, spans[pair.indexOf(part)] ?? []);
    sheet.write([[(label ? `  ${label}:` : '').padEnd(column)], ...pieces], ' '.repeat(column));
  }
}
