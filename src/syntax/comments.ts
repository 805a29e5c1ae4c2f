import type { Dialect, Span } from '../lf/provenance.js';
import { Lexer } from './lexer.js';

/** Returns each run of comments between two tokens, with the blanks after it, so that a line comment has its end. */
export function commentsBetweenTokens(text: string, dialect: Dialect): Span[] {
  const runs: Span[] = [];
  for (const lexer = new Lexer(text, dialect); lexer.kind !== 'end'; lexer.advance()) {
    const at = text.slice(lexer.previousEnd, lexer.start).indexOf('%');
    if (at >= 0) runs.push({ start: lexer.previousEnd + at, end: lexer.start });
  }
  return runs;
}

/** Returns the text to put in the place of `old`, which ends in a token: `fresh`, and then each comment that it lacks. */
export function keepingComments(old: string, fresh: string, dialect: Dialect): string {
  const dropped = commentsBetweenTokens(old, dialect)
    .map(({ start, end }) => old.slice(start, end))
    .filter((comment) => !fresh.includes(comment));
  return dropped.length === 0 ? fresh : `${fresh} ${dropped.join('')}`;
}
