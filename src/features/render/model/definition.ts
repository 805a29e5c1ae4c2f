// Checks a definition again, to get at its term.
import type { Checker } from '../../../check/checker.js';
import type { ItemSetting } from '../../../check/item-check.js';
import type { Item } from '../../../syntax/tree.js';

/** The signature stays as it is. The name `_` declares nothing, so it is replaced by one that no text can have. */
export function checkDefinition(checker: Checker, item: Item, source: ItemSetting): ReturnType<Checker['describe']> {
  const { declaration } = item;
  if (declaration.tag !== 'constant' || declaration.name.text !== '_') return checker.describe(item, source);
  const name = { ...declaration.name, text: '_.' };
  return checker.describe({ ...item, declaration: { ...declaration, name } }, source);
}
