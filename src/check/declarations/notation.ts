// Carries out `%infix`, `%prefix`, `%postfix` and `%name`.
import { telescope } from '../../lf/normalise.js';
import { reject } from '../../syntax/diagnostic.js';
import type { DeclarationOf } from '../../syntax/tree.js';
import type { ItemCheck } from '../item-check.js';

export function declareFixity(check: ItemCheck, { fixity, names }: DeclarationOf<'fixity'>): void {
  const needed = fixity.position === 'infix' ? 2 : 1;
  for (const name of names) {
    const constant = check.lookup(name);
    const explicit = telescope(constant.type).binders.length - constant.implicit;
    if (constant.role !== 'broken' && explicit < needed) {
      const takes = `${explicit} explicit argument${explicit === 1 ? '' : 's'}`;
      reject('directive', name, `${name.text} takes ${takes}, too few for %${fixity.position}`);
    }
    check.signature.fixities.set(constant, fixity);
  }
}

export function declareNames(check: ItemCheck, { family, free, bound }: DeclarationOf<'name'>): void {
  if (check.lookup(family).role === 'broken') return;
  const preference = { free: free.map(({ text }) => text), bound: bound?.text ?? free[0].text.toLowerCase() };
  check.signature.namePreferences.set(check.family(family), preference);
}
