// `%total` claims that on ground inputs, in its worlds, search ends and succeeds.
import type { Constant } from '../lf/term.js';
import { assumptionsIn, type BlockMember } from './claims.js';
import { checkInputCoverage, missingInputs } from './coverage/inputs.js';
import { checkMemberPremises, checkPremises } from './coverage/outputs.js';
import { checkMemberModes, checkModes } from './modes/clauses.js';
import { modesOf, requireNoAliases, worldOf } from './preconditions.js';
import { checkMeasures } from './termination/clauses.js';
import type { TheoryContext } from './theory.js';
import { checkEach, violate, violationOf } from './violation.js';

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
  const world = worldOf(theory, family);
  checkEach(assumptionsIn(world, family), (member) => checkMemberModes(context, member, 'groundness'));
  const optional = optionalAssumptions(context, family);
  const isNeeded = (members: readonly BlockMember[]): boolean =>
    members.length > 0 && missingInputs(context, family, modes, world, [], members).length > 0;
  if (!isNeeded(optional)) return;
  const blamed = optional.filter((_, at) => isNeeded(optional.slice(0, at + 1)));
  checkEach(blamed, (member) => checkAssumption(context, member));
}

/** Rule Total-Optional. Returns the assumptions of the family's worlds that may fail, and so cover nothing. */
function optionalAssumptions(context: TheoryContext, family: Constant): BlockMember[] {
  const members = assumptionsIn(worldOf(context.theory, family), family);
  return members.filter((member) => violationOf(() => checkAssumption(context, member)) !== undefined);
}

function checkAssumption(context: TheoryContext, member: BlockMember): void {
  checkMemberModes(context, member, 'totality');
  checkMemberPremises(context, member);
}
