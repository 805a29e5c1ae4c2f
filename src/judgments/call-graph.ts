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

/**
 * Rule Call-Back. Tells whether clauses, or any assumptions so far, lead from one family to another. The families of
 * one directive count as one.
 */
export function leadsTo(theory: Theory, from: Constant, to: Constant): boolean {
  const reached = new Set([from]);
  for (const caller of reached) {
    const members = assumptionsIn(theory.worlds.get(caller) ?? [], caller).map(typeOfMember);
    const clauses = [...theory.signature.clauses.get(caller).map(({ type }) => type), ...members];
    const group = theory.firstTerminations.get(caller)?.group ?? [];
    for (const next of [...group, ...clauses.flatMap(calleesOf), ...theory.assumedCalls.get(caller)]) reached.add(next);
  }
  return reached.has(to);
}

/** Rule Unused. A hypothesis of a goal of `family` must pass `check` only if the search for that goal can use it. */
export function checkIfUsable(theory: Theory, family: Constant, hypothesis: Term, check: () => void): void {
  // Nearly every hypothesis passes, and that is quicker to find out than who can call it.
  const violation = violationOf(check);
  if (violation !== undefined && mayCall(theory, family, familyOf(hypothesis))) throw violation;
}
