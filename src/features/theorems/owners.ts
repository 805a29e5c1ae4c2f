// What an item belongs to, by the syntax alone.
import { conclusionOf, familyNamesIn, namesIn, untrusted, type Phrase } from '../../syntax/structure.js';
import type { Declaration, Name } from '../../syntax/tree.js';
import type { DeclaredConstant, Mention, Resolved, View } from '../navigation/index.js';

export type ConstantMention = Mention & { readonly referent: DeclaredConstant };

export function constantsIn({ mentions }: Resolved): ConstantMention[] {
  return mentions.filter((mention): mention is ConstantMention => mention.referent.tag === 'constant');
}

/** Returns the mention of the family that a written type ends in. */
export function familyEnding({ roles }: View, within: Resolved, type: Phrase): ConstantMention | undefined {
  const conclusion = conclusionOf(type);
  const direct = conclusion.filter((element) => element.tag === 'name');
  const families = constantsIn(within).filter(({ referent }) => roles.of(referent) === 'family');
  const among = (names: readonly Name[]): ConstantMention | undefined =>
    families.find(({ start }) => names.some((name) => name.start <= start && start < name.end));
  return among(direct) ?? among(namesIn(conclusion));
}

function namesAbout(declaration: Declaration): readonly Name[] {
  if (declaration.tag === 'fixity') return declaration.names;
  if (declaration.tag === 'name') return [declaration.family];
  if (declaration.tag === 'tabled' || declaration.tag === 'deterministic') return declaration.families;
  return familyNamesIn(declaration);
}

/** Returns the family that the item is a clause of. */
export function familyOfClause(view: View, within: Resolved): DeclaredConstant | undefined {
  const declaration = untrusted(within.item.declaration);
  if (declaration.tag !== 'constant') return undefined;
  const { type, value, keyword } = declaration;
  return type && (!value || keyword === 'clause') ? familyEnding(view, within, [type])?.referent : undefined;
}

/** Lists what the item declares, is a clause of, or is a directive about. */
export function ownersOf(view: View, within: Resolved): DeclaredConstant[] {
  const subjects = namesAbout(untrusted(within.item.declaration));
  const isSubject = ({ start }: Mention): boolean => subjects.some((name) => name.start <= start && start < name.end);
  const named = constantsIn(within).filter((mention) => mention.introduces || isSubject(mention));
  return [...named.map(({ referent }) => referent), familyOfClause(view, within) ?? []].flat();
}

/** Returns the item that holds the offset, or else the next on its line. */
export function itemAt({ index, order, source }: View, offset: number): Resolved | undefined {
  const { end } = source.document.lineSpan(source.document.lineAt(offset));
  return [...index.itemsIn(order, { start: offset, end })].find(({ item }) => item.end > offset);
}
