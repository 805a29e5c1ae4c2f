// Coverage counts a block's `{d : a x}` as a case of `a`. A premise may bind such a `d` as a parameter and not as an
// assumption, and then Twelf never checks it as a clause. That is enough to prove anything.
import type { Constant } from '../core/constant.js';
import { conclusion } from '../core/normalise.js';
import { pi, Tag, type Term } from '../core/term.js';
import { checkPremises } from './coverage/inputs-outputs.js';
import { checkModes } from './modes.js';
import { checkClauseTerminates } from './termination.js';
import type { Theory } from './theory.js';
import { forEachClause, type Workbench } from './violation.js';

function isTotalByAssumption({ total, worlds }: Theory, family: Constant): boolean {
  if (!total.get(family)) return false;
  return (worlds.get(family) ?? []).some(({ binders, some }) =>
    binders.some(({ domain }, position) => position >= some && conclusion(domain).head === family),
  );
}

/** The same type, with each parameter that a totality rests on marked as an assumption. */
function withAssumptions(theory: Theory, type: Term, readAs: 'clause' | 'goal'): Term {
  if (type.tag !== Tag.Pi) return type;
  const dependent =
    type.dependent && (readAs === 'clause' || !isTotalByAssumption(theory, conclusion(type.domain).head));
  const domain = dependent ? type.domain : withAssumptions(theory, type.domain, readAs === 'goal' ? 'clause' : 'goal');
  const body = withAssumptions(theory, type.body, readAs);
  const isSame = dependent === type.dependent && domain === type.domain && body === type.body;
  return isSame ? type : pi(type.name, domain, body, dependent);
}

/** Checks such parameters in the clauses of a family that is otherwise total. */
export function auditTotality(workbench: Workbench, family: Constant): void {
  forEachClause(workbench.theory.wellModedClauses(family), (clause) => {
    const type = withAssumptions(workbench.theory, clause.type, 'clause');
    if (type === clause.type) return;
    checkModes(workbench, { type }, 'freeness');
    checkClauseTerminates(workbench, type);
    checkPremises(workbench, [], type, []);
  });
}

/** Twelf looks only at whether a block's assumptions overlap, and not at whether each has one result. */
export function auditUniqueness(workbench: Workbench, family: Constant): void {
  for (const { binders, some } of workbench.theory.worlds.get(family) ?? []) {
    binders.forEach(({ domain: type }, position) => {
      const isCase = position >= some && conclusion(type).head === family;
      if (isCase) checkModes(workbench, { type }, 'uniqueness', binders.slice(0, position));
    });
  }
}
