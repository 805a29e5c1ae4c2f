// For `%compile`, Twelf prints the families as functions. We only check that they can be read so.
import { checkModes } from '../../judgments/modes/clauses.js';
import { modesOf, worldOf } from '../../judgments/preconditions.js';
import { checkEach } from '../../judgments/violation.js';
import type { DeclarationOf } from '../../syntax/tree.js';
import { judge } from '../blame.js';
import type { ItemCheck } from '../item-check.js';

export function checkCompile(check: ItemCheck, { families }: DeclarationOf<'compile'>): void {
  const { theory } = check;
  const group = families.map((name) => check.family(name));
  judge(check, [], () => {
    for (const family of group) {
      modesOf(theory, family);
      worldOf(theory, family);
      checkEach(theory.wellModedClauses(family), ({ type }) => checkModes(check, type, 'freeness'));
    }
  });
}
