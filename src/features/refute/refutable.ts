// Tells from the syntax alone whether the cursor is on a claim, so that an editor can offer the search there.
import type { Range } from '../../project/document.js';
import { targetSource } from '../../project/focus.js';
import { itemsOf } from '../../project/source.js';
import type { Context } from '../../project/workspace.js';
import { conclusionOf, familyNamesIn, namesIn, untrusted } from '../../syntax/structure.js';

/** Returns the families of a directive, or the family with a `%mode` that is declared or, `inClause`, concluded. */
export function refutableAt(context: Context, range: Range, inClause: boolean): string[] {
  const { source } = targetSource(context);
  const { start } = source.document.spanOf(range);
  const items = [...itemsOf(source)];
  const here = items.find((item) => item.start <= start && start <= item.end);
  if (here === undefined) return [];
  const declaration = untrusted(here.declaration);
  if (declaration.tag === 'theorem') return [declaration.name.text];
  if (declaration.tag !== 'constant') return [...new Set(familyNamesIn(declaration).map(({ text }) => text))];
  const modes = items.flatMap((item) => (item.declaration.tag === 'mode' ? familyNamesIn(item.declaration) : []));
  const concluded = inClause && declaration.type ? namesIn(conclusionOf([declaration.type])) : [];
  const family = [declaration.name, ...concluded].find(({ text }) => modes.some((moded) => moded.text === text));
  return family ? [family.text] : [];
}
