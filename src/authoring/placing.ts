// Where a family's new clauses go, and how they look there.
import type { Theory } from '../judgments/theory.js';
import type { Constant } from '../lf/term.js';
import type { Edit } from '../project/draft.js';
import { itemsOf } from '../project/source.js';
import { ClauseNames, lastModedClause } from './clause-names.js';
import { isBefore, type FamilyText, type Place } from './family.js';
import { ClauseLayout } from './clause-layout.js';

interface Style {
  readonly layout: ClauseLayout;
  readonly names: ClauseNames;
  insert(clauses: readonly string[]): Edit;
}

/** `near` follows the last of the `siblings`, and `last` is the last place before the family is frozen. */
export function placesFor(text: FamilyText, siblings: readonly Constant[]): { near: Place; last: Place } {
  const { index, end } = text.placeOf(siblings.at(-1) ?? text.family);
  const freezer = text.directives.find(
    ({ index: at, item: { start }, declaration }) =>
      declaration.tag !== 'mode' && !isBefore({ index: at, offset: start }, { index, offset: end }),
  );
  const limit = freezer ? { index: freezer.index, offset: freezer.item.start } : { ...text.end, offset: Infinity };
  const mode = siblings.length === 0 ? text.first('mode') : undefined;
  const afterMode = mode && { index: mode.index, offset: mode.item.end };
  const near = afterMode && !isBefore(limit, afterMode) ? afterMode : { index, offset: end };
  let last = near;
  for (const item of itemsOf(text.sourceAt(limit.index), limit.index === near.index ? near.offset : 0)) {
    if (item.end > limit.offset) break;
    last = { index: limit.index, offset: item.end };
  }
  return { near, last };
}

export function styleAt(text: FamilyText, theory: Theory, siblings: readonly Constant[], place: Place): Style {
  const { document } = text.sourceAt(place.index);
  const models = siblings.length > 0 ? siblings : [lastModedClause(theory) ?? []].flat();
  const model = models.map((each) => text.placeOf(each)).findLast(({ index }) => index === place.index);
  const layout = new ClauseLayout(document, model ?? { start: place.offset, end: place.offset }, model !== undefined);
  const names = new ClauseNames(
    theory,
    text.family,
    siblings.map(({ name }) => name),
    (name) => text.declares(name),
  );
  const insert: Style['insert'] = (clauses) =>
    layout.insertion(document, place.offset, clauses, model?.end !== place.offset);
  return { layout, names, insert };
}
