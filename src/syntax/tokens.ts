// The tokens of a stretch of text, for whoever needs no tree.
import type { Dialect, Span } from '../lf/provenance.js';
import { Lexer, type TokenKind } from './lexer.js';

export interface Token extends Span {
  readonly kind: TokenKind;
}

export const BEFORE_A_TERM: ReadonlySet<TokenKind> = new Set(['(', ']', '}', ':', '=', '->', '<-']);
export const AFTER_A_TERM: ReadonlySet<TokenKind> = new Set([')', ']', '}', ':', '=', '->', '<-', '.', 'end']);

/** Lists the tokens that start in the span. The last is cut off at its end. */
export function tokensOf(text: string, dialect: Dialect, { start, end }: Span): Token[] {
  const tokens: Token[] = [];
  for (const lexer = new Lexer(text, dialect, start); lexer.kind !== 'end' && lexer.start < end; lexer.advance()) {
    tokens.push({ kind: lexer.kind, start: lexer.start, end: Math.min(lexer.end, end) });
  }
  return tokens;
}

/** Returns 1 for an opening bracket, and -1 for a closing one. */
export function nesting({ kind }: Token): number {
  return Number(['(', '[', '{'].includes(kind)) - Number([')', ']', '}'].includes(kind));
}
