// An alias is declared as `%abbrev a = c.` or `a = c.`, so its arguments are those of `c`, and change with them.
import { unwrap } from '../../syntax/structure.js';
import type { DeclaredConstant, NameIndex, Resolved } from '../navigation/index.js';

/** Returns the constant for which the item declares another name, if it does. */
function aliasedBy({ item: { declaration }, mentions }: Resolved): DeclaredConstant | undefined {
  if (declaration.tag !== 'constant' || declaration.type || !declaration.value) return undefined;
  const [only, more] = unwrap(declaration.value.elements);
  const referent = only.tag === 'name' && !more ? mentions.at(-1)?.referent : undefined;
  return referent?.tag === 'constant' ? referent : undefined;
}

export function originalOf(index: NameIndex, constant: DeclaredConstant): DeclaredConstant {
  for (let aliased; (aliased = aliasedBy(index.itemOf(constant)));) constant = aliased;
  return constant;
}

/** Returns the constant with its aliases, and the items that may mention one, apart from those that declare them. */
export function withAliases(
  index: NameIndex,
  original: DeclaredConstant,
): { constants: DeclaredConstant[]; items: Resolved[] } {
  const constants = new Set([original]);
  const declaresOne = (within: Resolved): boolean => constants.has(aliasedBy(within) as DeclaredConstant);
  for (;;) {
    const known = constants.size;
    const items = [...index.itemsWith([...constants].map(({ declared }) => declared.name))];
    for (const { mentions } of items.filter(declaresOne)) {
      if (mentions[0].referent.tag === 'constant') constants.add(mentions[0].referent);
    }
    if (constants.size === known)
      return { constants: [...constants], items: items.filter((each) => !declaresOne(each)) };
  }
}
