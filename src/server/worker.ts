// The thread that runs the engine, one request at a time.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { OutOfSteps } from '../lf/budget.js';
import { Interrupt, LimitExceeded } from '../lf/interrupt.js';
import { plan } from '../project/plan.js';
import { Refusal } from '../project/refusal.js';
import { Workspace } from '../project/workspace.js';
import type { Params, Result, ToWorker, WorkerMethod } from './channel.js';
import { featureHandlers } from './features.js';
import { LineSession } from './line-session.js';
import type { Failure } from './protocol.js';
import { tunedFor } from './tuning.js';
import { MemoryExhausted, Paused, WorkerPort } from './worker-port.js';

const SEARCHES: readonly WorkerMethod[] = ['solve', 'more', 'batch'];

const parent = parentPort as MessagePort;
const port = new WorkerPort(parent, workerData);
const workspace = new Workspace(port);
let lines: LineSession | undefined;
const handlers: { [M in WorkerMethod]: (params: Params<M>) => Result<M> } = {
  ...featureHandlers({ workspace, monitor: port }),
  line: ({ text }) => ({ status: (lines ??= new LineSession(port)).run(text) }),
  plan: ({ paths, cwd }) => plan(paths, cwd, workspace.files()),
};
port.shed = () => workspace.shed();

function failureOf(error: unknown): Failure {
  if (error instanceof Refusal || error instanceof LimitExceeded || error instanceof MemoryExhausted) {
    return { reason: 'refused', message: error.message };
  }
  if (error instanceof OutOfSteps) return { reason: 'refused', message: `Not checked: ${error.message}` };
  if (error instanceof Interrupt) return { reason: 'interrupted', message: 'Interrupted' };
  // Whatever went wrong may have left a signature half changed.
  workspace.keepOnly(0);
  return { reason: 'internal', message: `Internal error: ${error instanceof Error ? error.message : String(error)}` };
}

parent.on('message', ({ method, params }: ToWorker) => {
  try {
    const work = SEARCHES.includes(method) ? 'search' : 'check';
    port.reply({ result: tunedFor(work, () => handlers[method](params as never)) });
  } catch (error) {
    port.reply(error instanceof Paused ? { paused: true } : { failure: failureOf(error) });
  }
});
