// A term that fills a hole in place may push its line past the width of the file.
import type { Dialect } from '../lf/provenance.js';
import { nesting, tokensOf, type Token } from '../syntax/tokens.js';

const INDENT = { arrow: '   ', argument: '      ' };
/** The name, the colon and the family stay together. */
const OPENING_TOKENS = 3;

interface PlacedToken extends Token {
  /** Where its line starts. */
  readonly line: number;
  /** Where it ends on that line. */
  readonly column: number;
  /** The number of brackets around it. */
  readonly depth: number;
}

function placedTokens(text: string, dialect: Dialect): PlacedToken[] {
  let [depth, line, feed] = [0, 0, text.indexOf('\n')];
  return tokensOf(text, dialect, { start: 0, end: text.length }).map((token) => {
    for (; feed >= 0 && feed < token.start; feed = text.indexOf('\n', line)) line = feed + 1;
    const placed = { ...token, line, column: token.end - line, depth };
    depth += nesting(token);
    return placed;
  });
}

function isArrow({ kind }: Token): boolean {
  return kind === '<-' || kind === '->';
}

/** Turns blanks into line ends until the clause keeps to `width`. One that was wider `before` its edits stays so. */
export function folded(text: string, before: string, dialect: Dialect, width: number): string {
  const isOver = ({ column }: PlacedToken): boolean => column > width;
  if (placedTokens(before, dialect).some(isOver)) return text;
  for (let from = OPENING_TOKENS; ;) {
    const tokens = placedTokens(text, dialect);
    const over = tokens.findIndex((token, at) => at >= from && isOver(token));
    if (over < 0) return text;
    const mayBreakBefore = (at: number): boolean =>
      at >= from &&
      at <= over &&
      tokens[at].line === tokens[over].line &&
      !isArrow(tokens[at - 1]) &&
      /^[ \t]+$/.test(text.slice(tokens[at - 1].end, tokens[at].start));
    // The break goes outside as many brackets as it can, there before an arrow, and else as late as it can.
    const cost = (at: number): number => 2 * tokens[at].depth + Number(!isArrow(tokens[at]));
    const at = [...tokens.keys()]
      .filter(mayBreakBefore)
      .sort((one, other) => cost(one) - cost(other) || other - one)
      .at(0);
    from = (at ?? over) + 1;
    if (at === undefined) continue;
    const indent = cost(at) === 0 ? INDENT.arrow : INDENT.argument + ' '.repeat(tokens[at].depth);
    text = `${text.slice(0, tokens[at - 1].end)}\n${indent}${text.slice(tokens[at].start)}`;
  }
}
