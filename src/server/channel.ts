// What passes between the main thread and the worker that runs the engine.
import type { Scheduling } from '../features/request.js';
import { REQUESTS } from './features.js';
import type { Failure, Methods, ServerEvent } from './protocol.js';

/** The programs of this package may also send these requests, which no transport offers. */
interface WorkerMethods extends Omit<Methods, 'follow'> {
  /** One command of twelf-server's line protocol. The reply's text comes as `output` events. */
  line: { params: { text: string }; result: { status: 'ok' | 'abort' | 'quit' } };
  /** Sorts a command line's files and folders into the checks that cover them. */
  plan: { params: { paths: string[]; cwd: string }; result: Methods['check']['params'][] };
}

export type WorkerMethod = keyof WorkerMethods;
export type Params<M extends WorkerMethod> = WorkerMethods[M]['params'];
export type Result<M extends WorkerMethod> = WorkerMethods[M]['result'];

export function schedulingOf(method: WorkerMethod): Scheduling {
  return method === 'line' ? 'writing' : method === 'plan' ? 'in-order' : REQUESTS[method].scheduling;
}

export interface ToWorker {
  method: WorkerMethod;
  params: unknown;
}

export type FromWorker =
  | { event: ServerEvent; weight: number }
  | { result: unknown }
  | { failure: Failure }
  /** The request has heeded `PAUSE`. Sent again, it reuses all that it has checked. */
  | { paused: true };

export interface WorkerData {
  /** Shared, since a busy worker reads no messages. */
  signals: Int32Array;
  memoryMegabytes: number;
}

/** `signals[ATTENTION]` holds these bits. The engine's poll costs one load while it is 0. */
export const ATTENTION = 0;
export const INTERRUPT = 1;
export const TICK = 2;
/** Asks a check to stop before its next item. */
export const PAUSE = 4;

/** `signals[BACKLOG]` is the weight of the events not yet written out. The worker waits while it is high. */
export const BACKLOG = 1;
