// Runs a kernel in a thread of its own. The engine never returns to its event loop while it waits, so it reads a port.
import { availableParallelism } from 'node:os';
import { MessageChannel, receiveMessageOnPort, type MessagePort, type Worker } from 'node:worker_threads';
import type { Batch, Halt } from '../certify/docket.js';
import type { Ruling, Submission } from '../certify/submission.js';
import { KernelLost, type KernelLink } from '../project/kernel-link.js';
import { startSideThread } from './thread.js';

/** Places in the shared signals. A cancellation begins a new round, and the kernel's pulse shows that it lives. */
export const [ROUND, ANSWERS, PULSE] = [0, 1, 2];

export interface KernelThreadData {
  signals: Int32Array;
  port: MessagePort;
}

export interface ToKernel {
  round: number;
  batch: Batch;
  submissions: readonly Submission[];
}

export interface FromKernel {
  round: number;
  rulings: (Ruling | Halt)[];
}

const WAIT_MS = 5;
/** After so many waits without a pulse, the thread counts as dead. Its work is then done in the engine's thread. */
const MAX_SILENT_WAITS = 2000;

/** Makes the codes views of one array, which crosses to the thread without a copy. */
function packed(submissions: readonly Submission[]): { submissions: Submission[]; buffer: ArrayBuffer } {
  const all = new Int32Array(submissions.reduce((sum, each) => sum + ('code' in each ? each.code.length : 0), 0));
  let end = 0;
  const views = submissions.map((each) => {
    if (!('code' in each)) return each;
    all.set(each.code, end);
    return { ...each, code: all.subarray(end, (end += each.code.length)) };
  });
  return { submissions: views, buffer: all.buffer };
}

class KernelThread implements KernelLink {
  private round = 0;
  private pulse = 0;
  private silentWaits = 0;

  constructor(
    private readonly worker: Worker,
    private readonly port: MessagePort,
    private readonly signals: Int32Array,
  ) {
    worker.on('error', () => (this.silentWaits = Infinity)).unref();
  }

  send(batch: Batch, unpacked: readonly Submission[]): void {
    const { submissions, buffer } = packed(unpacked);
    this.port.postMessage({ round: this.round, batch, submissions } satisfies ToKernel, [buffer]);
  }

  receive(): FromKernel['rulings'] | undefined {
    const { signals } = this;
    const answers = Atomics.load(signals, ANSWERS);
    for (let received; (received = receiveMessageOnPort(this.port));) {
      const { round, rulings } = received.message as FromKernel;
      if (round === this.round) return rulings;
    }
    if (this.silentWaits > MAX_SILENT_WAITS) throw new KernelLost();
    Atomics.wait(signals, ANSWERS, answers, WAIT_MS);
    const pulse = Atomics.load(signals, PULSE);
    this.silentWaits = pulse === this.pulse ? this.silentWaits + 1 : 0;
    this.pulse = pulse;
    return undefined;
  }

  cancel(): void {
    Atomics.store(this.signals, ROUND, ++this.round);
  }

  close(): void {
    this.port.close();
    void this.worker.terminate();
  }
}

export function startKernelThread(): KernelLink | undefined {
  if (availableParallelism() < 2) return undefined;
  const { port1, port2: port } = new MessageChannel();
  const signals = new Int32Array(new SharedArrayBuffer(12));
  const worker = startSideThread('kernel.cjs', { signals, port } satisfies KernelThreadData, [port]);
  return worker && new KernelThread(worker, port1, signals);
}
