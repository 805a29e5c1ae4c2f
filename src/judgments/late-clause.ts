// `%clause` can add a definition to the clauses of a frozen family. That gives no new term, but a new way to search.
import { conclusion, familyOf } from '../lf/normalise.js';
import type { Constant } from '../lf/term.js';
import { checkLateClauseTerminates } from './termination/clauses.js';
import type { TheoryContext } from './theory.js';
import { checkEach } from './violation.js';
import { checkClauseWorlds } from './worlds.js';

/** Rule Late-Clause. The clause must not be among its family's yet. */
export function checkLateClause(context: TheoryContext, clause: Constant): void {
  const { worlds, terminations } = context.theory;
  const family = conclusion(clause.type).head;
  const world = worlds.get(familyOf(clause.type));
  checkEach([clause], ({ type }) => {
    if (world !== undefined) checkClauseWorlds(context, type, world);
    if (terminations.get(family) !== undefined) checkLateClauseTerminates(context, type);
  });
}
