// Starts the engine's thread, with a stack and a heap that fit within the limits set on this process.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type MessagePort, type ResourceLimits, Worker } from 'node:worker_threads';
import { memoryMegabytes } from '../project/size.js';
import type { WorkerData } from './channel.js';

/** The stack is address space, not memory: only what a deep term really uses is ever touched. */
const STACK_MEGABYTES = 2048;
const SMALLEST_STACK_MEGABYTES = 8;
const YOUNG_MEGABYTES = 48;
/** Nearly all that the kernel allocates dies within one proof, so a larger space would cost memory and save no time. */
const SIDE_YOUNG_MEGABYTES = 12;
/** Under a limit on address space, V8's default reservation for compiled code would take much of it. */
const SMALL_CODE_MEGABYTES = 32;
/** The address space that threads and their allocators take besides the stack and the heap. */
const OVERHEAD_MEGABYTES = 400;
/** Without so much address space, V8 aborts the process as the thread starts. From Node 25 on it reserves more tables. */
const LEAST_MEGABYTES = parseInt(process.versions.node) >= 25 ? 365 : 70;

interface Thread {
  worker: Worker;
  /** What to tell the user if V8 ends the worker for lack of memory. */
  outOfMemory: string;
}

interface Sizes {
  limits: ResourceLimits & { stackSizeMb: number };
  /** Names the limit that bounds the heap, and how to raise it. */
  bound: string;
}

/** The limit of `ulimit -v` and what is left of it, in megabytes. Only Linux tells. */
function addressSpace(): { limit: number; free: number } | undefined {
  try {
    const bytes = /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1];
    if (!bytes) return undefined;
    const used = Number(/^VmSize:\s*(\d+)/m.exec(readFileSync('/proc/self/status', 'latin1'))?.[1] ?? 0) / 1024;
    const limit = Math.floor(Number(bytes) / 2 ** 20);
    return { limit, free: limit - used };
  } catch {
    return undefined;
  }
}

/** A heap size given to Node holds for every thread, whatever the thread asks for. */
function heapOption(): string | undefined {
  const options = [process.env.NODE_OPTIONS ?? '', ...process.execArgv].join(' ');
  const megabytes = [...options.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  if (!Number(megabytes)) return undefined;
  return `Node's heap limit of ${megabytes} MB (raise --max-old-space-size in NODE_OPTIONS)`;
}

function sizesFor(megabytes: number): Sizes {
  // The engine stops itself at its limit. V8's own limit, which ends the worker, lies well above.
  const heap = 2 * megabytes + 256;
  const limits = {
    stackSizeMb: STACK_MEGABYTES,
    maxOldGenerationSizeMb: heap,
    maxYoungGenerationSizeMb: YOUNG_MEGABYTES,
  };
  const bound = `the limit of ${megabytes} MB (set ELF_MEMORY_MB to raise it)`;
  const space = addressSpace();
  if (!space) return { limits, bound };

  if (space.free < LEAST_MEGABYTES) {
    const wanted = Math.ceil(space.limit - space.free + LEAST_MEGABYTES);
    throw new Error(`This Node needs ${wanted} MB of address space here, not ${space.limit} (raise it with ulimit -v)`);
  }
  // When address space runs out, V8 aborts the whole process. So the worker must reach its own limits first.
  const spare = Math.max(space.free - OVERHEAD_MEGABYTES, 0);
  const stackSizeMb = Math.max(Math.min(Math.floor(spare / 6), STACK_MEGABYTES), SMALLEST_STACK_MEGABYTES);
  const fitting = Math.max(Math.floor(spare / 2), 32);
  return {
    limits: {
      ...limits,
      stackSizeMb,
      maxOldGenerationSizeMb: Math.min(heap, fitting),
      codeRangeSizeMb: SMALL_CODE_MEGABYTES,
    },
    bound: fitting < heap ? `fits in ${space.limit} MB of address space (raise it with ulimit -v)` : bound,
  };
}

function spawn(workerData: WorkerData, resourceLimits: Sizes['limits']): Worker {
  try {
    // The worker's own streams are kept apart from ours, which carry a protocol.
    return new Worker(join(__dirname, '..', 'bin', 'worker.js'), {
      workerData,
      resourceLimits,
      stdout: true,
      stderr: true,
    });
  } catch (error) {
    // A small machine may not grant so large a stack.
    if (resourceLimits.stackSizeMb <= SMALLEST_STACK_MEGABYTES) throw error;
    return spawn(workerData, { ...resourceLimits, stackSizeMb: Math.floor(resourceLimits.stackSizeMb / 4) });
  }
}

/** Starts a bundle in a thread that the engine can do without, unless the address space is too scarce for one. */
export function startSideThread(bundle: string, workerData: unknown, transferList: MessagePort[]): Worker | undefined {
  if (addressSpace()) return undefined;
  const resourceLimits = { ...sizesFor(memoryMegabytes()).limits, maxYoungGenerationSizeMb: SIDE_YOUNG_MEGABYTES };
  try {
    return new Worker(join(__dirname, bundle), {
      workerData,
      transferList,
      resourceLimits,
      stdout: true,
      stderr: true,
    });
  } catch {
    return undefined;
  }
}

export function startThread(signals: Int32Array): Thread {
  const megabytes = memoryMegabytes();
  const { limits, bound } = sizesFor(megabytes);
  return {
    worker: spawn({ signals, memoryMegabytes: megabytes }, limits),
    outOfMemory: `This needs more memory than ${heapOption() ?? bound}`,
  };
}
