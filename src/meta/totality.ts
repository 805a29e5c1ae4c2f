// `%total`: on ground inputs, in its worlds, search ends and succeeds.
import type { Constant } from '../core/constant.js';
import type { Mode } from '../syntax/tree.js';
import { checkInputCoverage, checkOutputCoverage, requireNoAliases } from './coverage/inputs-outputs.js';
import { checkModes } from './modes.js';
import { checkTermination } from './termination.js';
import { forEachClause, violate, type Workbench } from './violation.js';

export function checkTotality(workbench: Workbench, family: Constant, modes: readonly Mode[]): void {
  const { theory } = workbench;
  requireNoAliases(theory, family);
  checkTermination(workbench, family);
  if (modes.includes('ignored')) {
    const which = modes.indexOf('ignored') < family.implicit ? 'an implicit argument' : 'an argument';
    violate({ kind: 'totality', message: `${family.name} has ${which} of mode *: %total needs each to be + or -` });
  }
  checkInputCoverage(workbench, family, modes);
  forEachClause(theory.wellModedClauses(family), (clause) => checkModes(workbench, clause, 'freeness'));
  checkOutputCoverage(workbench, family);
}
