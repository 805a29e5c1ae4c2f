// An error in the panel, with the parts in which the expected and the found type differ.
import type { Origin, Span } from '../../lf/provenance.js';
import { detailOf } from '../../project/findings.js';
import type { Diagnostic, Part } from '../../syntax/diagnostic.js';
import { difference } from './difference.js';
import type { Piece, PanelSheet } from './sheet.js';

/** The texts of the other parts are terms, which the printer has laid out. */
const PROSE = ['because', 'hint', 'lacks', 'or', 'note', 'narrowed', 'also'];

function marked(text: string, spans: readonly Span[]): Piece[] {
  const pieces = spans.flatMap(({ start, end }, index): Piece[] => [
    [text.slice(spans[index - 1]?.end ?? 0, start)],
    [text.slice(start, end), 'differs'],
  ]);
  return [...pieces, [text.slice(spans.at(-1)?.end ?? 0)]];
}

/** The panel is narrow, so the place that a part speaks of is given by its line and column alone. */
export function placedText(part: Part): string {
  const { text, location } = detailOf(part);
  return location ? `${location.start.line}.${location.start.column} ${text}` : text;
}

/** Keeps of a coverage error what it says about one clause: the first case that the clause nearly covers, and why. */
export function narrowingIn(error: Diagnostic, isClause: (origin?: Origin) => boolean): Diagnostic | undefined {
  const isAbout = (part: Part | undefined): boolean => isClause(part?.place?.origin);
  const parts = error.parts.filter(
    (part, at, all) => isAbout(part) || (part.label === 'missing' && isAbout(all[at + 1])),
  );
  return parts.length > 0 ? { ...error, parts } : undefined;
}

export function writeError(
  sheet: PanelSheet,
  { message, parts }: { message: string; parts: readonly Part[] },
  isUnknown: (name: string) => boolean = () => false,
): void {
  sheet.prose(`Error: ${message}`, 'unproved');
  const pair = ['expected', 'found'].flatMap((wanted) => parts.find(({ label }) => label === wanted) ?? []);
  const spans = pair.length === 2 ? difference(pair[0].text, pair[1].text, isUnknown) : [];
  const column = Math.max(0, ...parts.map(({ label }) => label.length + 4));
  for (const part of parts) {
    const { label } = part;
    const text = placedText(part);
    const pieces: Piece[] = PROSE.includes(label)
      ? [[sheet.wrapped(text, sheet.width - column), 'words']]
      : marked(text, spans[pair.indexOf(part)] ?? []);
    sheet.write([[(label ? `  ${label}:` : '').padEnd(column)], ...pieces], ' '.repeat(column));
  }
}
