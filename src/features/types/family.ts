// The family that a subterm belongs to.
import { Entry } from '../../project/entry.js';
import type { Location, Range } from '../../project/document.js';
import { focusAt } from '../../project/focus.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import { atCursor, read } from './subterms.js';

/** Gives the place of the family's name in its declaration. */
export function familyAt(context: Context, range: Range, query: boolean): Location {
  const focus = focusAt(context, range, query);
  return focus.run((...engine) => {
    const { chosen } = read(focus, engine, (subterms) => atCursor(focus, subterms));
    const family = chosen.at(0)?.subterm.family();
    if (family?.role !== 'family') throw new Refusal('The cursor is not on a term of a known family');
    const { origin, span } = family;
    if (origin instanceof Entry) return origin.unit.document.locate(span, origin.shift);
    if (origin.file !== focus.source.document.file) throw new Refusal(`${family.name} is built in`);
    // The item at the cursor declares the family, and is not part of what is loaded.
    return focus.source.document.locate(chosen[0].span);
  });
}
