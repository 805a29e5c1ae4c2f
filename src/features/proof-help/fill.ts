// Offering terms for the hole at the cursor.
import { FILL_HEIGHT, fillHole, holeFor } from './fill-search.js';
import type { Range } from '../../project/document.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import { encloses } from '../../syntax/span.js';
import { withClause } from './clause.js';
import { cursorIn, helpOf, located, type ProofHelp } from '../../authoring/proposal.js';

export function fill(context: Context, range: Range): ProofHelp {
  return withClause(context, range, ({ document, clause, offset, setting }) => {
    const target = holeFor(clause, offset, setting);
    if (target === undefined) throw new Refusal('This declaration has no hole left to fill');
    const { found, areGround, isBudgetSpent } = fillHole(clause, target, setting);
    if (found.length === 0) {
      const limit = isBudgetSpent ? 'within the budget' : `of height ${FILL_HEIGHT} or less`;
      throw new Refusal(`Found no term of type ${clause.showType(target)} ${limit}: split an input, or add a premise`);
    }
    const choices = found.map((edits) => {
      const own = edits.find((edit) => encloses(edit, target.span)) ?? edits[0];
      const title = own.text.trim();
      return { title, edits: located(document, edits), cursor: cursorIn(document, edits, own, false) };
    });
    return helpOf(choices, areGround ? [] : ['Nothing was found among the variables that the modes make ground here']);
  });
}
