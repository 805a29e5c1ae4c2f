// Helps to write a proof: it adds the missing cases, splits a variable, and fills a hole.
import type { Handlers, Services } from '../request.js';
import { fill } from './fill.js';
import { missingCases } from './missing-cases.js';
import type { requests } from './requests.js';
import { split } from './split.js';

export { ClauseNames, constructorsIn } from './clause-names.js';
export { type Directive, FamilyText, isBefore, type Place, subjectsOf, untrusted } from './directives.js';
export { familiesAt } from './families.js';
export { findGaps, writeHead } from './gaps.js';
export { blockNotes, cursorIn, helpOf, located, type ProofHelp, refusing } from './help.js';
export { ClauseLayout } from './layout.js';
export { placesFor, styleAt } from './placing.js';
export { type ProofMethod, requests } from './requests.js';
export { applyReplacements, type Replacement, rewrite } from './rewrite.js';
export { variablesIn, WrittenClause } from './written-clause.js';

export function handlers({ workspace }: Services): Handlers<typeof requests> {
  return {
    missingCases: (params) => missingCases(workspace.open(params), params.range),
    split: (params) => split(workspace.open(params), params.range),
    fill: (params) => fill(workspace.open(params), params.range),
  };
}
