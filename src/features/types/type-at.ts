import { locationOf } from '../../authoring/family.js';
import type { Location, Range } from '../../project/document.js';
import { focusAt } from '../../project/focus.js';
import type { Problem } from '../../project/problem.js';
import { Refusal } from '../../project/refusal.js';
import { syntaxErrorOf } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import { atCursor, describeSubterm, read, type Placed, type SubtermInfo } from './subterms.js';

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

/** Finds the family that a subterm belongs to, and gives the place of its name in its declaration. */
export function familyAt(context: Context, range: Range, query: boolean): Location {
  const focus = focusAt(context, range, query);
  return focus.run((...engine) => {
    const { chosen } = read(focus, engine, (subterms) => atCursor(focus, subterms));
    const family = chosen.at(0)?.subterm.family();
    if (family?.role !== 'family') throw new Refusal('The cursor is not on a term of a known family');
    const location = locationOf(family);
    if (location) return location;
    if (family.origin.file !== focus.source.document.file) throw new Refusal(`${family.name} is built in`);
    // The item at the cursor declares the family, and is not part of what is loaded.
    return focus.source.document.locate(chosen[0].span);
  });
}
