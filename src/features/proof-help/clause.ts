// The clause at the cursor, with what the directives after it say of its family.
import { clauseAt } from '../../authoring/cursor.js';
import { FamilyText } from '../../authoring/family.js';
import { refusing } from '../../authoring/proposal.js';
import type { TypedClause } from '../../authoring/typed-clause.js';
import type { Block } from '../../judgments/claims.js';
import type { Mode } from '../../lf/mode.js';
import type { Constant } from '../../lf/term.js';
import type { Document, Range } from '../../project/document.js';
import { focusAt } from '../../project/focus.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import { Habits } from '../../writing/naming.js';

interface ClauseAtCursor {
  readonly document: Document;
  readonly clause: TypedClause;
  readonly offset: number;
  readonly setting: ClauseSetting;
  readonly text: FamilyText;
  /** The names of the family's clauses, before and after this one. */
  readonly siblings: readonly string[];
}

/** `work` runs with the signature as it is where the clause stands. The clause need not be well moded. */
export function withClause<T>(context: Context, range: Range, work: (found: ClauseAtCursor) => T): T {
  const focus = focusAt(context, range, false);
  const { item, selection, source } = focus;
  const clause = clauseAt(focus);
  if (clause === undefined) throw new Refusal('The cursor is not in a clause');
  const { family } = clause;
  if (family.role !== 'family') throw new Refusal('This declares a family: the cursor must be in a clause');

  const text = new FamilyText(context, family);
  const { siblings, allModes, ...known } = text.at(text.settled, item, ({ theory, signature }) => ({
    modes: theory.modes.get(family),
    allModes: new Map([clause.head, ...clause.premises].map(({ head }) => [head, theory.modes.get(head)])),
    world: theory.worlds.get(family) ?? [],
    siblings: signature.clauses.get(family).map(({ name }) => name),
  }));
  return focusAt(context, range, false).run(({ signature }) => {
    const setting: ClauseSetting = {
      ...known,
      modesOf: (each) => allModes.get(each),
      habits: new Habits(signature, family, text.modeNames),
    };
    return refusing(clause.check, '', () =>
      work({ document: source.document, clause, offset: selection.start, setting, text, siblings }),
    );
  });
}

/** What is known around a clause. The directives that say it may stand after the clause. */
export interface ClauseSetting {
  readonly modes: readonly Mode[] | undefined;
  /** Knows the families of the head and the premises. */
  readonly modesOf: (family: Constant) => readonly Mode[] | undefined;
  readonly world: readonly Block[];
  readonly habits: Habits;
}
