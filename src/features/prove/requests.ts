import type { Whereabouts } from '../../project/project.js';
import type { Target } from '../../project/workspace.js';

import { request } from '../request.js';
import { AT, isFlag, isString, listOf, optional, record, TARGET, type At } from '../shapes.js';
import type { Proving } from './at-cursor.js';
import type { ProofEdits, Proofs } from './everywhere.js';

/** Each proof ends at the first of these limits. Steps do not depend on the machine. */
export interface Effort {
  seconds?: number;
  steps?: number;
}

const isAmount = optional((value) => typeof value === 'number' && value > 0);
export const EFFORT = { seconds: isAmount, steps: isAmount };

/** None changes a file. */
export const requests = {
  /** Quickly names what `prove` would do at the range, if there is anything. */
  provable: request<At, { title?: string }>('in-order', AT),
  prove: request<At & Effort, Proving>('background', { ...AT, ...EFFORT }),
  /** Works as `proveAll` does on the whole project, and answers with edits. */
  proveProject: request<Target & Effort, ProofEdits>('background', { ...TARGET, ...EFFORT }),
  /** `others` are the projects that may load the same files, and must accept what is written into those. */
  proveAll: request<Target & Effort & { family?: string; upToFile?: boolean; others?: Whereabouts[] }, Proofs>(
    'background',
    {
      ...TARGET,
      ...EFFORT,
      family: optional(isString),
      upToFile: isFlag,
      others: optional(listOf(record(TARGET))),
    },
  ),
};
