import type { Range } from '../../project/document.js';
import type { Problem } from '../../project/problem.js';
import { syntaxErrorOf } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import { focusAt } from '../../project/focus.js';
import { atCursor, describeSubterm, type Placed, read, type SubtermInfo } from './subterms.js';

/** Printing every term around a deep one would take time quadratic in the depth. */
const MAX_ENCLOSING = 32;

export function typeAt(
  context: Context,
  range: Range,
  query: boolean,
): { subterms: SubtermInfo[]; problems: Problem[] } {
  const focus = focusAt(context, range, query);
  const { text } = focus.source.document;
  const isWider = ({ span }: Placed, index: number, all: Placed[]): boolean => {
    const inner = all[index - 1]?.span;
    return !inner || /[^\s()]/.test(text.slice(span.start, inner.start) + text.slice(inner.end, span.end));
  };
  return focus.run((...engine) => {
    const { chosen, diagnostics } = read(focus, engine, (subterms) => atCursor(focus, subterms));
    // The errors of a repaired item are those of our guess, not of what the user wrote.
    const syntaxError = syntaxErrorOf(focus.item);
    return {
      subterms: chosen
        .filter(isWider)
        .slice(0, MAX_ENCLOSING)
        .map((placed) => describeSubterm(focus, placed)),
      problems: focus.place(syntaxError ? [syntaxError] : diagnostics),
    };
  });
}
