// Finishes proofs, by searching for ordinary clauses and proposing them as edits.
import type { Handlers, Services } from '../request.js';
import { provableAt, proveAt } from './at-cursor.js';
import { DEFAULT_SECONDS } from './budget.js';
import { proveEverywhere } from './everywhere.js';
import type { Tools } from './finish.js';
import type { Effort, requests } from './requests.js';

export { requests } from './requests.js';

export function handlers({ workspace, monitor }: Services): Handlers<typeof requests> {
  const toolsFor = ({ seconds, steps }: Effort): Tools => ({
    workspace,
    limits: {
      seconds: seconds ?? (steps ? Infinity : DEFAULT_SECONDS),
      steps: steps ?? Infinity,
      now: () => performance.now(),
    },
    status: (text) => monitor.status(text),
  });
  return {
    provable: (params) => provableAt(workspace.open(params), params.range),
    prove: (params) => proveAt(toolsFor(params), workspace.open(params), params.range),
    proveAll: (params) =>
      proveEverywhere(toolsFor(params), workspace.open(params), params.family, params.upToFile === true),
  };
}
