// The call graph says which families the search for a goal can call.
import { familyOf, telescope } from '../lf/normalise.js';
import type { Constant, Term } from '../lf/term.js';
import { assumptionsIn, typeOfMember } from './claims.js';
import type { Theory } from './theory.js';
import { violationOf } from './violation.js';

/** Rule Calls. Returns the families of the clause's premises. */
export function calleesOf(clause: Term): Constant[] {
  return telescope(clause).binders.flatMap(({ domain, dependent }) => (dependent ? [] : familyOf(domain)));
}

/**
 * Rule Calls. Returns the family, and all that its clauses and the assumptions of its worlds lead to. Without worlds a
 * family may meet any assumption, so the result is then undefined.
 */
export function reachableFrom(theory: Theory, family: Constant): ReadonlySet<Constant> | undefined {
  const reached = new Set([family]);
  for (const caller of reached) {
    const world = theory.worlds.get(caller);
    if (world === undefined) return undefined;
    const clauses = theory.clausesBehind(caller).map(({ type }) => type);
    for (const clause of [...clauses, ...assumptionsIn(world, caller).map(typeOfMember)]) {
      for (const callee of calleesOf(clause)) reached.add(callee);
    }
  }
  return reached;
}

/** Rule Calls. */
export function mayCall(theory: Theory, caller: Constant, callee: Constant): boolean {
  return caller === callee || (reachableFrom(theory, caller)?.has(callee) ?? true);
}

/** Rule Unused. A hypothesis of a goal of `family` must pass `check` only if the search for that goal can use it. */
export function checkIfUsable(theory: Theory, family: Constant, hypothesis: Term, check: () => void): void {
  // Nearly every hypothesis passes, and that is quicker to find out than who can call it.
  const violation = violationOf(check);
  if (violation !== undefined && mayCall(theory, family, familyOf(hypothesis))) throw violation;
}
