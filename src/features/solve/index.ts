// Solves queries.
import * as debug from '../debug/index.js';
import type { Handlers, Services } from '../request.js';
import type { requests, SolveEvent } from './requests.js';
import { Solver } from './solver.js';

export { closingWords } from './requests.js';
export { requests, type Solution, type SolveEvent, type SolveResult } from './requests.js';

export function handlers(services: Services<SolveEvent>): Handlers<typeof requests> {
  const { workspace, monitor } = services;
  const solver = new Solver(monitor);
  return {
    solve: (params) => solver.solve(() => workspace.open(params), params),
    batch: (params) => solver.batch(workspace.open(params), params.queries),
    more: ({ count }) => solver.more(count),
    answerDerivation: ({ later }) => solver.derivation(later),
    stop: () => ({ stopped: solver.stop() }),
    ...debug.handlers(services, solver),
  };
}
