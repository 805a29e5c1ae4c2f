import type { Span } from '../../lf/provenance.js';
import type { Range } from '../../project/document.js';
import type { Focus } from '../../project/focus.js';
import { dialectOf } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import { isNameCharacter } from '../../syntax/lexer.js';
import { AFTER_A_TERM, BEFORE_A_TERM, tokensOf } from '../../syntax/tokens.js';
import { describeSubterm, type SubtermInfo, withHole } from '../types/index.js';
import { candidatesFor } from './candidates.js';

export interface Completion {
  /** As listed: `^X` for a free variable, `!x` for a bound one. */
  label: string;
  /** What replaces the range: no mark, and the parentheses that it needs there. */
  insert: string;
  type: string;
}

/** Gives a term the parentheses and blanks that it needs in the place of `hole`. */
function fitter({ source, item }: Focus, hole: Span): (term: string, atomic: boolean) => string {
  const { text } = source.document;
  const tokens = tokensOf(text, dialectOf(source.kind), item);
  const previous = tokens.findLast(({ end }) => end <= hole.start)?.kind;
  const next = tokens.find(({ start }) => start >= hole.end)?.kind ?? 'end';
  const standsAlone = (previous === undefined || BEFORE_A_TERM.has(previous)) && AFTER_A_TERM.has(next);
  const isLast = !BEFORE_A_TERM.has(next) || next === ']' || next === '}';
  const blankAt = (offset: number): string => (isNameCharacter(text.charCodeAt(offset)) ? ' ' : '');
  return (term, atomic) => {
    // A binder reaches as far right as it can.
    const isBare = atomic || (standsAlone && (isLast || !/[[{]/.test(term)));
    return `${blankAt(hole.start - 1)}${isBare ? term : `(${term})`}${blankAt(hole.end)}`;
  };
}

export function completions(
  context: Context,
  range: Range,
  query: boolean,
  prefix = '',
): SubtermInfo & { candidates: Completion[] } {
  return withHole(context, range, query, (focus, hole) => {
    const fit = fitter(focus, hole.span);
    const described = describeSubterm(focus, hole);
    const found = hole.subterm.site ? candidatesFor(hole.subterm.site, prefix) : [];
    return {
      ...described,
      candidates: found.map(({ label, text, atomic, type }) => ({ label, insert: fit(text, atomic), type })),
    };
  });
}
