// Where a family's new clauses and directives go, and how they look there.
import type { Theory } from '../judgments/theory.js';
import { countWhile } from '../lf/lists.js';
import type { Constant } from '../lf/term.js';
import type { Edit } from '../project/draft.js';
import { outlineOf } from '../project/outline.js';
import { itemsOf } from '../project/source.js';
import { conclusionOf, namesIn } from '../syntax/structure.js';
import type { Item } from '../syntax/tree.js';
import { ClauseLayout } from './clause-layout.js';
import { ClauseNames, lastModedClause } from './clause-names.js';
import { endOf, isBefore, latest, type Place } from './directives.js';
import type { FamilyText } from './family.js';
import type { ProofGroup } from './proof-group.js';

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
  const afterMode = mode && endOf(mode);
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
    text.isTaken,
  );
  const insert: Style['insert'] = (clauses) =>
    layout.insertion(document, place.offset, clauses, model?.end !== place.offset);
  return { layout, names, insert };
}

export interface LatePlace extends Place {
  /** The state of the signature there. */
  readonly mark: number;
}

/**
 * Returns the last place for new clauses, where they can use the most. The place is above any declaration that shadows
 * a family, as a `%block` often does.
 */
export function latePlaceOf(text: FamilyText, { end, total }: ProofGroup): LatePlace {
  const siblings = text.at(end, total, ({ signature }) => [...signature.clauses.get(text.family)]);
  const { near, last } = placesFor(text, siblings);
  const source = text.sourceAt(near.index);
  const limit = last.index === near.index ? last.offset : Infinity;
  const outline = outlineOf(source);
  const between = outline.slice(
    ...[near.offset, limit].map((offset) => countWhile(outline, ({ start }) => start < offset)),
  );
  const shadow = text.at(near, total, ({ signature }) =>
    between.find(({ name }) => signature.lookup(name)?.role === 'family'),
  );
  let place = shadow ? near : last;
  for (const item of shadow ? itemsOf(source, near.offset) : []) {
    if (shadow && item.end > shadow.start) break;
    place = { index: near.index, offset: item.end };
  }
  return { ...place, mark: text.at(place, total, ({ signature }) => signature.mark()) };
}

/** Returns the place after a declaration, and after the `%name` or the fixity that follows it. */
export function afterDeclaration(text: FamilyText, constant = text.family): Place {
  const { index, end } = text.placeOf(constant);
  let offset = end;
  for (const { declaration, end } of itemsOf(text.sourceAt(index), offset)) {
    if (declaration.tag !== 'name' && declaration.tag !== 'fixity') break;
    offset = end;
  }
  return { index, offset };
}

/** A clause that fails is not in the signature, but `%worlds` must still come after it. */
export function afterClauses(text: FamilyText, clauses: readonly Constant[]): Place {
  const places = [
    afterDeclaration(text),
    ...clauses.map((clause) => text.placeOf(clause)).map(({ index, end }) => ({ index, offset: end })),
    ...text.directives.map(endOf),
  ];
  const last = latest(places);
  const isClause = ({ declaration }: Item): boolean => {
    if (declaration.tag === 'malformed') return declaration.mentions.at(0)?.text === text.family.name;
    const type = declaration.tag === 'constant' && !declaration.value ? declaration.type : undefined;
    return type !== undefined && namesIn(conclusionOf([type])).at(0)?.text === text.family.name;
  };
  const isInReach = ({ end }: Item): boolean => !isBefore(text.end, { index: last.index, offset: end });
  const failed = [...itemsOf(text.sourceAt(last.index), last.offset)].filter(isInReach).findLast(isClause);
  return failed ? { index: last.index, offset: failed.end } : last;
}
