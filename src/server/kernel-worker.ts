// The thread that runs a kernel beside the engine, one batch at a time.
import { workerData } from 'node:worker_threads';
import { Docket } from '../certify/docket.js';
import { Interrupt, LimitExceeded } from '../lf/interrupt.js';
import { memoryMegabytes } from '../project/size.js';
import { ANSWERS, PULSE, ROUND, type FromKernel, type KernelThreadData, type ToKernel } from './kernel-thread.js';
import { isOverLimit, memoryLimitMessage } from './memory.js';

/** A cancelled batch goes on for so long, since it is nearly always sent again and a stop loses the proof at hand. */
const GRACE_MS = 50;
const MEMORY_WATCH_MS = 50;

const { signals, port } = workerData as KernelThreadData;
const megabytes = memoryMegabytes();
let round = 0;
let lastWanted = 0;
let lastWatched = 0;

const isWanted = (): boolean => Atomics.load(signals, ROUND) === round;

const docket = new Docket(() => {
  Atomics.add(signals, PULSE, 1);
  const now = Date.now();
  if (isWanted()) lastWanted = now;
  else if (now > lastWanted + GRACE_MS) throw new Interrupt();
  if (now < lastWatched + MEMORY_WATCH_MS) return;
  lastWatched = now;
  if (isOverLimit(megabytes, () => {})) throw new LimitExceeded(memoryLimitMessage(megabytes));
});

port.on('message', (message: ToKernel) => {
  docket.file(message.submissions);
  round = message.round;
  if (!isWanted()) return;
  lastWanted = Date.now();
  try {
    port.postMessage({ round, rulings: docket.rule(message.batch) } satisfies FromKernel);
  } catch (error) {
    if (!(error instanceof Interrupt)) throw error;
  }
  Atomics.add(signals, ANSWERS, 1);
  Atomics.notify(signals, ANSWERS);
});
