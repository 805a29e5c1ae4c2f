// An edit makes new constants, so across edits a family goes by its source, its name, and how many of that name precede
// it there.
import { loadTo } from './directives.js';
import { placeOf } from './family.js';
import type { Constant } from '../lf/term.js';
import { declarationsOf, type Declared } from '../project/outline.js';
import { itemsOf } from '../project/source.js';
import type { Context } from '../project/workspace.js';

export interface Reference {
  readonly index: number;
  readonly name: string;
  readonly ordinal: number;
}

export function namesakes(context: Context, { index, name }: Omit<Reference, 'ordinal'>): Declared[] {
  return declarationsOf(context.everything().sources[index], name);
}

/** The family is one of the signature as it was last loaded. */
export function referenceTo(context: Context, family: Constant): Reference {
  const { index, start } = placeOf(context.everything(), family);
  const { name } = family;
  return { index, name, ordinal: namesakes(context, { index, name }).filter((each) => each.start < start).length };
}

/** Returns undefined if the declaration is not that of a family. */
export function familyOfReference(context: Context, reference: Reference): Constant | undefined {
  const { index, name, ordinal } = reference;
  const declared = namesakes(context, reference).at(ordinal);
  if (declared === undefined) return undefined;
  const [item] = itemsOf(context.everything().sources[index], declared.start);
  const { development, point } = loadTo(context, { index, offset: item.end });
  const family = development.at(point, () => development.checker.signature.lookup(name));
  return family?.role === 'family' ? family : undefined;
}
