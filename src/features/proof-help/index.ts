// Helps to write a proof: it adds the missing cases, splits a variable, and fills a hole.
import type { Handlers, Services } from '../request.js';
import { fill } from './fill.js';
import { missingCases } from './missing-cases.js';
import type { requests } from './requests.js';
import { split } from './split.js';

export { type ProofMethod, requests } from './requests.js';

export function handlers({ workspace }: Services): Handlers<typeof requests> {
  return {
    missingCases: (params) => missingCases(workspace.open(params), params.range),
    split: (params) => split(workspace.open(params), params.range),
    fill: (params) => fill(workspace.open(params), params.range),
  };
}
