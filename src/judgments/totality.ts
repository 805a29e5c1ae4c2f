// `%total` claims that on ground inputs, in its worlds, search ends and succeeds.
import type { Constant } from '../lf/term.js';
import { assumptionsIn } from './claims.js';
import { checkInputCoverage } from './coverage/inputs.js';
import { checkMemberPremises, checkPremises } from './coverage/outputs.js';
import { checkMemberModes, checkModes } from './modes/clauses.js';
import { modesOf, requireNoAliases, worldOf } from './preconditions.js';
import { checkMeasures } from './termination/clauses.js';
import type { TheoryContext } from './theory.js';
import { checkEach, violate } from './violation.js';

/** Rules Total and Total-Modes. The family has been given its order, and counts as total in its own premises. */
export function checkTotality(context: TheoryContext, family: Constant): void {
  const { theory } = context;
  const modes = modesOf(theory, family);
  requireNoAliases(theory, family);
  checkMeasures(context, family);
  if (modes.includes('ignored')) violate({ rule: 'Total-Modes', family, position: modes.indexOf('ignored') });
  checkInputCoverage(context, family, modes);
  const clauses = theory.wellModedClauses(family);
  checkEach(clauses, ({ type }) => checkModes(context, type, 'totality'));
  checkEach(clauses, ({ type }) => checkPremises(context, type));
  checkEach(assumptionsIn(worldOf(theory, family), family), (member) => {
    checkMemberModes(context, member, 'totality');
    checkMemberPremises(context, member);
  });
}
