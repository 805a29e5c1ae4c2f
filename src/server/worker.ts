// The thread that runs the engine, one request at a time.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { Interrupt, LimitExceeded } from '../lf/interrupt.js';
import { Refusal } from '../project/refusal.js';
import { Workspace } from '../project/workspace.js';
import type { ToWorker } from './channel.js';
import { createHandlers } from './features.js';
import type { Failure } from './protocol.js';
import { tuneForChecking } from './tuning.js';
import { MemoryExhausted, Paused, Uplink } from './worker-port.js';

tuneForChecking();
const port = parentPort as MessagePort;
const uplink = new Uplink(port, workerData);
const workspace = new Workspace(uplink);
const handlers = createHandlers(workspace, uplink);
uplink.shed = () => workspace.keepOnly(1);

function failureOf(error: unknown): Failure {
  if (error instanceof Refusal || error instanceof LimitExceeded || error instanceof MemoryExhausted) {
    return { reason: 'refused', message: error.message };
  }
  if (error instanceof Interrupt) return { reason: 'interrupted', message: 'Interrupted' };
  // Whatever went wrong may have left a signature half changed.
  workspace.keepOnly(0);
  return { reason: 'internal', message: `Internal error: ${error instanceof Error ? error.message : String(error)}` };
}

port.on('message', ({ method, params }: ToWorker) => {
  try {
    uplink.reply({ result: handlers[method](params as never) });
  } catch (error) {
    uplink.reply(error instanceof Paused ? { paused: true } : { failure: failureOf(error) });
  }
});
