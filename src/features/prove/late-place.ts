// New clauses may go as far down as the family's directives allow, so that they can use all that is declared there.
import type { FamilyText, Place } from '../../authoring/family.js';
import { placesFor } from '../../authoring/placing.js';
import type { Statement } from '../../authoring/proof-group.js';
import { outlineOf } from '../../project/outline.js';
import { itemsOf } from '../../project/source.js';

export interface LatePlace extends Place {
  /** This is the state of the signature there. */
  readonly mark: number;
}

/** It stops short of a declaration that shadows a family, as a `%block` often does. */
export function latePlaceOf(text: FamilyText, { end, total }: Statement): LatePlace {
  const siblings = text.at(end, total, ({ signature }) => [...signature.clauses.get(text.family)]);
  const { near, last } = placesFor(text, siblings);
  const source = text.sourceAt(near.index);
  const limit = last.index === near.index ? last.offset : Infinity;
  const between = outlineOf(source).filter(({ start }) => near.offset <= start && start < limit);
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
