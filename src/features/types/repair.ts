// Guesses at what a half-typed item will be, so that questions about it have an answer.
import type { Dialect, Span } from '../../lf/provenance.js';
import { Draft, type Edit } from '../../project/draft.js';
import type { TokenKind } from '../../syntax/lexer.js';
import { AFTER_A_TERM, BEFORE_A_TERM, nesting, tokensOf, type Token } from '../../syntax/tokens.js';

/** A `_` in the place of some text, or between two tokens. */
export type Hole = Token & Edit;

export function holeAt({ start, end }: Span): Hole {
  return { kind: '_', start, end, text: ' _ ' };
}

const CLOSERS: Partial<Record<TokenKind, TokenKind>> = { '(': ')', '[': ']', '{': '}' };

function unclosed(tokens: readonly Token[]): Token[] {
  const open: Token[] = [];
  for (const token of tokens) {
    if (CLOSERS[token.kind]) open.push(token);
    const opener = nesting(token) < 0 ? open.findLastIndex(({ kind }) => CLOSERS[kind] === token.kind) : -1;
    if (opener >= 0) open.length = opener;
  }
  return open;
}

interface Plan {
  /** The tokens from here on are dropped. */
  cut: number;
  /** The brackets that lack a partner get it here, or else at the end. */
  closeAt: number;
  /** Supplies a last operand, as after a user's infix operator. */
  padded?: boolean;
}

/** Balances the brackets, puts `_` where a term or a variable is missing, and drops what cannot be read. */
function mend(tokens: readonly (Token | Hole)[], plan: Plan, bindersHaveBodies: boolean): Edit[] {
  const edits: Edit[] = [];
  const open: TokenKind[] = [];
  let surplus = unclosed(tokens).length;
  let previous: TokenKind = 'keyword';
  let at = tokens[0].start;
  const insert = (kind: TokenKind): void => {
    edits.push({ start: at, end: at, text: kind === '_' ? ' _' : kind });
    previous = kind;
  };
  const supplyBefore = (kind: TokenKind): void => {
    const endsBinder = previous === '}' || previous === ']';
    const wanted = endsBinder ? bindersHaveBodies : BEFORE_A_TERM.has(previous) || CLOSERS[previous] !== undefined;
    if (wanted && AFTER_A_TERM.has(kind)) insert('_');
  };
  const closeDownTo = (depth: number): void => {
    for (const closer of open.splice(depth).reverse()) {
      supplyBefore(closer);
      insert(closer);
    }
  };

  for (const token of tokens) {
    if (token.start >= plan.closeAt && surplus > 0) closeDownTo(Math.max(0, open.length - surplus));
    if (token.start >= plan.closeAt) surplus = 0;
    if (token.kind === 'error' || (nesting(token) < 0 && !open.includes(token.kind))) {
      edits.push({ start: token.start, end: (at = token.end), text: ' ' });
      continue;
    }
    if (nesting(token) < 0) closeDownTo(open.lastIndexOf(token.kind) + 1);
    supplyBefore(token.kind);
    if (nesting(token) < 0) open.pop();
    const closer = CLOSERS[token.kind];
    if (closer) open.push(closer);
    if ('text' in token) edits.push(token);
    [previous, at] = [token.kind, token.end];
  }
  if (plan.padded) insert('_');
  closeDownTo(0);
  supplyBefore('.');
  insert('.');
  return edits;
}

/** The item as it stands, then ever bolder repairs. In each, `hole` takes the place of what it spans. */
export function* drafts(text: string, dialect: Dialect, item: Span, cursor: number, hole?: Hole): Generator<Draft> {
  const { start } = item;
  yield new Draft(text, { start, end: Math.max(item.end, hole?.end ?? 0) }, hole ? [hole] : []);

  let tokens = tokensOf(text, dialect, item).filter(({ kind }) => kind !== '.');
  if (hole) {
    const [before, after] = [tokens.filter((t) => t.end <= hole.start), tokens.filter((t) => t.start >= hole.end)];
    tokens = [...before, hole, ...after];
  }
  const feed = text.indexOf('\n', cursor);
  const [afterCursor, lineEnd] = [cursor + 1, feed < 0 ? Infinity : feed + 1];
  const plans: Plan[] = [{ cut: Infinity, closeAt: Infinity }];
  const [opener] = unclosed(tokens);
  if (opener) {
    const arrows = tokens.filter(({ kind, start }) => start > opener.start && (kind === '->' || kind === '<-'));
    const places = [lineEnd, afterCursor, ...arrows.slice(0, 3).map(({ start }) => start)];
    plans.push(...places.map((closeAt) => ({ cut: Infinity, closeAt })));
  }
  plans.push({ cut: Infinity, closeAt: Infinity, padded: true });
  plans.push({ cut: lineEnd, closeAt: Infinity }, { cut: afterCursor, closeAt: Infinity });

  const bindersHaveBodies = !/^%(block|theorem)\b/.test(text.slice(start, start + 9));
  for (const plan of plans) {
    const kept = tokens.filter((token) => token.start < plan.cut || token === hole);
    if (kept.length === 0) continue;
    yield new Draft(text, { start, end: kept[kept.length - 1].end }, mend(kept, plan, bindersHaveBodies));
  }
}
