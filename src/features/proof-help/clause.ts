// The clause at the cursor, with what the directives after it say of its family.
import type { Document, Range } from '../../project/document.js';
import { focusAt } from '../../project/focus.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import { Habits } from '../../writing/naming.js';
import { FamilyText } from '../../authoring/family.js';
import { refusing } from '../../authoring/proposal.js';
import type { Setting } from './setting.js';
import { WrittenClause } from '../../authoring/typed-clause.js';

interface ClauseAtCursor {
  readonly document: Document;
  readonly clause: WrittenClause;
  readonly offset: number;
  readonly setting: Setting;
  readonly text: FamilyText;
  /** The names of the family's clauses, before and after this one. */
  readonly siblings: readonly string[];
}

/** `work` runs with the signature as it is where the clause stands. The clause need not be well moded. */
export function withClause<T>(context: Context, range: Range, work: (found: ClauseAtCursor) => T): T {
  const focus = focusAt(context, range, false);
  const { item, selection, source } = focus;
  const { declaration } = item;
  if (declaration.tag === 'malformed') throw new Refusal(`Mend this declaration first: ${declaration.error.message}`);
  if (declaration.tag !== 'constant') throw new Refusal('The cursor is not in a clause');
  const clause = focus.run((checker, origin) => {
    const check = checker.begin(item, origin);
    return refusing(check, 'Mend this declaration first: ', () => new WrittenClause(check, declaration));
  });
  const { family } = clause;
  if (family.role !== 'family') throw new Refusal('This declares a family: the cursor must be in a clause');

  const text = new FamilyText(context, family);
  const { siblings, ...known } = text.at(text.settled, item, ({ theory, signature }) => ({
    modes: theory.modes.get(family),
    premiseModes: clause.premises.map(({ head }) => theory.modes.get(head) ?? []),
    world: theory.worlds.get(family) ?? [],
    siblings: signature.clauses.get(family).map(({ name }) => name),
  }));
  return focusAt(context, range, false).run(({ signature }) => {
    const setting = { ...known, habits: new Habits(signature, family, text.modeNames) };
    return refusing(clause.check, '', () =>
      work({ document: source.document, clause, offset: selection.start, setting, text, siblings }),
    );
  });
}
