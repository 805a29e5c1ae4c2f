// Finishes proofs, by searching for ordinary clauses and proposing them as edits.
import { LastAnswer } from '../../authoring/last-answer.js';
import { focusAt } from '../../project/focus.js';
import { unasked } from '../../project/workspace.js';
import type { Handlers, Services } from '../request.js';
import { provableAt, proveAt, type Proving } from './at-cursor.js';
import { DEFAULT_SECONDS } from './budget.js';
import { proveEverywhere, proveProject, type ProofEdits } from './everywhere.js';
import type { Tools } from './finish.js';
import type { Effort, requests } from './requests.js';

export { Budget, DEFAULT_SECONDS, rounds } from './budget.js';
export type { Proving } from './at-cursor.js';
export { requireNoEarlyFreeze } from './breakage.js';
export type { Tools } from './finish.js';
export { workshopAt } from './invention/surroundings.js';
export { EFFORT, type Effort, requests } from './requests.js';
export { proveFamily } from './stages.js';

export function toolsFor({ seconds, steps }: Effort, monitor: Services['monitor']): Tools {
  return {
    limits: {
      seconds: seconds ?? (steps ? Infinity : DEFAULT_SECONDS),
      steps: steps ?? Infinity,
      now: () => performance.now(),
    },
    status: (text) => monitor.status(text),
  };
}

export function handlers({ workspace, monitor }: Services): Handlers<typeof requests> {
  const lastAnswer = new LastAnswer<Proving>();
  const lastEdits = new LastAnswer<ProofEdits>();
  return {
    provable: (params) => provableAt(workspace.open(unasked(params)), params.range),
    prove: (params) => {
      const { file, range, seconds, steps } = params;
      const context = workspace.open(params);
      const question = [file, focusAt(context, range, false).item.start, seconds, steps];
      const find = (): Proving => proveAt(toolsFor(params, monitor), context, range);
      return lastAnswer.to(context, question, find, ({ choices }) => choices.length > 0);
    },
    proveProject: (params) => {
      const context = workspace.open(params);
      const find = (): ProofEdits => proveProject(toolsFor(params, monitor), context);
      return lastEdits.to(context, [params.seconds, params.steps], find, ({ edits }) => edits.length > 0);
    },
    proveAll: (params) => {
      const { family, upToFile = false, others = [], buffers, settings } = params;
      const contexts = others.map((other) => workspace.open({ ...other, buffers, settings }));
      return proveEverywhere(toolsFor(params, monitor), workspace.open(params), family, upToFile, contexts);
    },
  };
}
