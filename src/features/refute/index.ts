// Looks for counterexamples to claims. It judges by their meaning, and shares no reasoning with the checks.
import { unasked } from '../../project/workspace.js';
import type { Handlers, Services } from '../request.js';
import { refute, refuteBriefly } from './find.js';
import { refutableAt } from './refutable.js';
import type { requests } from './requests.js';

export { type Claim, claimsOf, statementOf } from './claims.js';
export { counterexampleParts, findingParts, headline, NO_PROOF, undecidedFor } from './finding-text.js';
export { Refuter } from './refuter.js';
export { type Finding, type RefuteResult, requests } from './requests.js';
export { CasePrinter } from './show.js';
export { unreadRule } from './unread.js';

export function handlers({ workspace, monitor }: Services): Handlers<typeof requests> {
  return {
    refute: (params) => refute(workspace.open(params), params, monitor),
    refutable: (params) => ({ families: refutableAt(workspace.open(params), params.range, params.inClause) }),
    refuteBriefly: (params) => ({ parts: refuteBriefly(workspace.open(unasked(params)), params.range, monitor) }),
  };
}
