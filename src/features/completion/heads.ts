// What could stand at the head of an application whose arguments are written already.
import type { Span } from '../../lf/provenance.js';
import type { Signature } from '../../lf/signature.js';
import { Document } from '../../project/document.js';
import { Focus } from '../../project/focus.js';
import { dialectOf, itemsOf } from '../../project/source.js';
import { AFTER_A_TERM, BEFORE_A_TERM, nesting, tokensOf } from '../../syntax/tokens.js';
import { mendedItem } from '../types/index.js';
import type { Candidate } from './candidates.js';

/** Each trial reconstructs the item again. The heads that were declared last are tried. */
const MOST_TRIALS = 200;

interface Application extends Span {
  head: Span;
  /** The number of arguments. */
  count: number;
}

export function isOperator({ source }: Focus, signature: Signature, token: Span): boolean {
  const constant = signature.lookup(source.document.slice(token));
  return constant !== undefined && signature.fixities.get(constant) !== undefined;
}

/** Returns undefined if `head` is an argument itself, or has none. */
export function applicationAt(focus: Focus, signature: Signature, head: Span): Application | undefined {
  const { source, item } = focus;
  const { text } = source.document;
  const tokens = tokensOf(text, dialectOf(source.kind), item);
  const previous = tokens.findLast(({ end }) => end <= head.start);
  if (previous && !BEFORE_A_TERM.has(previous.kind) && !isOperator(focus, signature, previous)) return undefined;
  let [count, depth, end] = [0, 0, head.end];
  // A binder reaches as far right as it can, so it is the last argument.
  let isInBinder = false;
  for (const token of tokens.filter(({ start }) => start >= head.end)) {
    const isEnd = isInBinder ? nesting(token) < 0 : AFTER_A_TERM.has(token.kind) || isOperator(focus, signature, token);
    if (token.kind === '.' || (depth === 0 && isEnd)) break;
    if (depth === 0 && !isInBinder) count++;
    isInBinder ||= depth === 0 && token.kind === '[';
    depth += nesting(token);
    end = token.end;
  }
  return count > 0 ? { start: head.start, end, head, count } : undefined;
}

/** Counts the subterms of the item that lack their expected type, with `term` in the place of `span`. */
function mismatchesWith({ loaded, source, item, queries }: Focus, span: Span, term: string): number {
  const { document } = source;
  const before = `${document.slice({ start: item.start, end: span.start })}(${term})`;
  const draft = {
    ...source,
    document: new Document(document.file, before + document.slice({ start: span.end, end: item.end })),
  };
  const [changed] = itemsOf(draft, 0, queries);
  const focus = new Focus(loaded, draft, changed, queries, { start: before.length, end: before.length });
  const mended = focus.run((checker, origin) => mendedItem(focus, checker, origin));
  return mended
    ? mended.diagnostics.filter(({ parts }) => parts.some(({ label }) => label === 'expected')).length
    : Infinity;
}

/**
 * `candidates` have the type that is expected of the whole application. First come those that the arguments suit and
 * complete, then those that want more arguments, and then those that the arguments do not suit.
 */
export function rankHeads(focus: Focus, application: Application, candidates: Candidate[]): Candidate[] {
  const args = focus.source.document.slice({ start: application.head.end, end: application.end });
  const heads = candidates.filter(({ name, holes }) => name !== undefined && holes >= application.count);
  const without = mismatchesWith(focus, application, '_');
  const ranked = heads.map((candidate, index) => {
    const missing = candidate.holes - application.count;
    // A variable comes before the constants, and is always tried.
    const isTried = index >= heads.length - MOST_TRIALS || candidate.label !== candidate.text;
    const suits =
      isTried && mismatchesWith(focus, application, `(${candidate.name}${args})${' _'.repeat(missing)}`) <= without;
    return { candidate, rank: suits ? Math.min(missing, 1) : 2 };
  });
  return ranked.sort((one, other) => one.rank - other.rank).map(({ candidate }) => candidate);
}
