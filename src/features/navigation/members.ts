// The constructors or clauses of a family. The syntax is enough to find them, so one with an error is listed too.
import type { Location } from '../../project/document.js';
import { conclusionOf, type Phrase, unwrap } from '../../syntax/structure.js';
import type { Resolved } from './name-index.js';
import type { DeclaredConstant } from './referent.js';
import type { View } from './view.js';

/** Outside binders and ascriptions, a conclusion mentions one family, which is its head whatever the fixities are. */
function endsIn(type: Phrase, family: DeclaredConstant, within: Resolved): boolean {
  const phrase = conclusionOf(type);
  const ascription = phrase.findIndex(({ tag }) => tag === ':');
  return phrase.slice(0, ascription < 0 ? undefined : ascription).some((element) => {
    if (element.tag === 'lambda') return endsIn([element.body], family, within);
    if (element.tag === 'sequence') return endsIn(unwrap([element]), family, within);
    return element.tag === 'name' && within.mentions.find(({ start }) => start >= element.start)?.referent === family;
  });
}

/** Takes the place of the family's name in its declaration, and gives the members in the order of loading. */
export function members({ index, roles, context }: View, { file, start }: Location): Location[] {
  const order = index.sources.findIndex(({ document }) => context.files.same(document.file, file));
  const offset = index.sources[order]?.document.offsetAt(start);
  // The set grows by the definitions that are other names for the family.
  const names = new Set(order < 0 ? [] : index.declaredIn(order).filter(({ declared }) => declared.start === offset));
  const found = new Map<DeclaredConstant, number>();
  for (const family of names) {
    for (const within of index.itemsWith([family.declared.name])) {
      const { declaration } = within.item;
      const constant = within.mentions.find(({ introduces }) => introduces)?.referent;
      if (declaration.tag !== 'constant' || constant?.tag !== 'constant') continue;
      const { type, value, typeWithEquals, keyword } = declaration;
      const role = roles.of(constant);
      const written =
        role === 'family' ? value : role === 'constructor' ? (typeWithEquals ?? type) : keyword === 'clause' && type;
      if (!written || !endsIn([written], family, within)) continue;
      if (role === 'family') names.add(constant);
      else found.set(constant, within.order);
    }
  }
  return [...found]
    .sort(([one, oneOrder], [other, otherOrder]) => oneOrder - otherOrder || one.declared.start - other.declared.start)
    .map(([{ source, declared }]) => source.document.locate(declared));
}
