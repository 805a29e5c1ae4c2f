// A candidate is held to the checks that one clause can pass alone.
import { checkPremises } from '../../judgments/coverage/outputs.js';
import { checkModes } from '../../judgments/modes/clauses.js';
import { checkClauseMeasures } from '../../judgments/termination/clauses.js';
import type { TheoryContext } from '../../judgments/theory.js';
import { violationOf, type Violation } from '../../judgments/violation.js';
import { checkClauseWorlds } from '../../judgments/worlds.js';
import { familyOf, telescope } from '../../lf/normalise.js';
import type { Term } from '../../lf/term.js';

/** Returns the place of the premise that is to blame, in the order of search. */
export function blamedIn(clause: Term, { path }: Violation): number | undefined {
  const slot = path?.at(0);
  return slot === undefined ? undefined : telescope(clause).binders.length - 1 - slot;
}

/** The clause is closed, and its family has its modes, worlds and order. */
export function objectionTo(context: TheoryContext, clause: Term): Violation | undefined {
  return violationOf(() => {
    checkModes(context, clause, 'totality');
    checkClauseWorlds(context, clause, context.theory.worlds.get(familyOf(clause)) ?? []);
    checkClauseMeasures(context, clause);
    checkPremises(context, clause);
  });
}
