import type { ProofHelp } from '../../authoring/proposal.js';
import type { Location } from '../../project/document.js';
import type { Target } from '../../project/workspace.js';
import { request } from '../request.js';
import { AT, type At, isFlag, isPath, listOf, TARGET } from '../shapes.js';

export interface Unused extends Location {
  kind: 'unused-premise' | 'unused-clause' | 'unused-lemma';
  message: string;
}

export const requests = {
  /** Lists all that is unused, in order. With `upToFile`, the files after the target's count only as callers. */
  unused: request<Target & { upToFile?: boolean }, Unused[]>('in-order', { ...TARGET, upToFile: isFlag }),
  /** Lists the unused premises and clauses of the `shown` files, with a budget for each check. */
  unusedParts: request<Target & { shown: string[] }, Unused[]>('yielding', { ...TARGET, shown: listOf(isPath) }),
  /** Proposes the edit that removes the unused premise or clause at the range. */
  removeUnused: request<At, ProofHelp>('in-order', AT),
};
