// Starts the engine's thread, with a stack and a heap that fit within the limits set on this process.
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { memoryMegabytes } from '../project/size.js';
import type { WorkerData } from './channel.js';

/** The stack is address space, not memory: only what a deep term really uses is ever touched. */
const STACK_MEGABYTES = 2048;
const YOUNG_MEGABYTES = 48;

export interface Thread {
  worker: Worker;
  /** What to tell the user if V8 ends the worker for lack of memory. */
  outOfMemory: string;
}

export function startThread(signals: Int32Array, stackSizeMb = STACK_MEGABYTES): Thread {
  const workerData: WorkerData = { signals, memoryMegabytes: memoryMegabytes() };
  // The engine stops itself at its limit. V8's own limit, which ends the worker, lies well above.
  const maxOldGenerationSizeMb = 2 * workerData.memoryMegabytes + 256;
  const resourceLimits = { stackSizeMb, maxOldGenerationSizeMb, maxYoungGenerationSizeMb: YOUNG_MEGABYTES };
  try {
    // The worker's own streams are kept apart from ours, which carry a protocol.
    const worker = new Worker(join(__dirname, 'worker.cjs'), {
      workerData,
      resourceLimits,
      stdout: true,
      stderr: true,
    });
    return { worker, outOfMemory: `This needs more memory than the limit of ${workerData.memoryMegabytes} MB` };
  } catch (error) {
    // A small machine may not grant so much address space.
    if (stackSizeMb <= 8) throw error;
    return startThread(signals, stackSizeMb / 4);
  }
}
