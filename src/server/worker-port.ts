// The worker's end of the channel: it hears interrupts, watches memory, and sends events no faster than they are read.
import type { MessagePort } from 'node:worker_threads';
import { Interrupt, LimitExceeded } from '../lf/interrupt.js';
import type { Monitor } from '../project/development.js';
import type { Item } from '../syntax/tree.js';
import { ATTENTION, BACKLOG, type FromWorker, INTERRUPT, PAUSE, TICK, type WorkerData } from './channel.js';
import { startKernelThread } from './kernel-thread.js';
import { isOverLimit, memoryLimitMessage } from './memory.js';
import type { ServerEvent } from './protocol.js';
import { tunedFor, tuneForChecking, workOf } from './tuning.js';

const MAX_BATCH = 1 << 15;
const MAX_BACKLOG = 1 << 17;
const EVENT_WEIGHT = 256;
/** Small projects seldom need the tuning, and until then another worker can start from Node's cached bytecode. */
const BEFORE_TUNING = { ticks: 10, files: 12 };

/** The signature itself is too large, so that failing one item after another would not help. */
export class MemoryExhausted extends Interrupt {}

export class Paused extends Interrupt {}

export class WorkerPort implements Monitor {
  /** Lets go of what can be loaded again. */
  shed = (): void => {};
  readonly startKernelThread = startKernelThread;
  private readonly signals: Int32Array;
  private readonly megabytes: number;
  private batch = '';
  /** The first status of a request goes out at once, and later ones wait for the next tick. */
  private latestStatus: { text: string; isSent: boolean } | undefined;
  private wasOverLimit = false;
  private hasCheckedItem = false;
  private ticks = 0;

  constructor(
    private readonly port: MessagePort,
    { signals, memoryMegabytes }: WorkerData,
  ) {
    this.signals = signals;
    this.megabytes = memoryMegabytes;
  }

  poll(): void {
    if (Atomics.load(this.signals, ATTENTION) & ~PAUSE) this.attend();
  }

  /** A pause comes between two items, so no work is lost, and only after the first, so the check always advances. */
  supervise<T>(item: Item, _source: unknown, check: () => T): T {
    if (this.hasCheckedItem) this.pause();
    this.hasCheckedItem = true;
    return tunedFor(workOf(item), check);
  }

  pause(): void {
    if (Atomics.load(this.signals, ATTENTION) & PAUSE) throw new Paused();
  }

  output(text: string): void {
    if ((this.batch += text).length >= MAX_BATCH) this.flush();
  }

  progress(file: string, index: number, total: number): void {
    if (total > BEFORE_TUNING.files) tuneForChecking();
    this.emit({ type: 'progress', file, index, total });
  }

  status(text: string): void {
    if (text === this.latestStatus?.text) return;
    const isFirst = this.latestStatus === undefined;
    this.latestStatus = { text, isSent: false };
    if (isFirst) this.sendStatus();
  }

  emit(event: ServerEvent): void {
    this.flush();
    this.post(event, event.type === 'solution' ? event.solution.text.length : 0);
  }

  reply(message: FromWorker): void {
    this.flush();
    this.wasOverLimit = this.hasCheckedItem = false;
    this.latestStatus = undefined;
    this.port.postMessage(message);
  }

  private attend(): void {
    if (Atomics.and(this.signals, ATTENTION, ~TICK) & INTERRUPT) throw new Interrupt();
    if (++this.ticks === BEFORE_TUNING.ticks) tuneForChecking();
    this.flush();
    this.sendStatus();
    const again = this.wasOverLimit;
    if (!(this.wasOverLimit = isOverLimit(this.megabytes, this.shed))) return;
    const message = memoryLimitMessage(this.megabytes);
    throw again ? Object.assign(new MemoryExhausted(), { message }) : new LimitExceeded(message);
  }

  private sendStatus(): void {
    if (this.latestStatus?.isSent !== false) return;
    this.latestStatus.isSent = true;
    this.emit({ type: 'status', text: this.latestStatus.text });
  }

  flush(): void {
    const text = this.batch;
    this.batch = '';
    if (text !== '') this.post({ type: 'output', text }, text.length);
  }

  private post(event: ServerEvent, size: number): void {
    const { signals } = this;
    for (let backlog; (backlog = Atomics.load(signals, BACKLOG)) > MAX_BACKLOG;) {
      if (Atomics.load(signals, ATTENTION) & INTERRUPT) break;
      Atomics.wait(signals, BACKLOG, backlog, 20);
    }
    const weight = size + EVENT_WEIGHT;
    Atomics.add(signals, BACKLOG, weight);
    this.port.postMessage({ event, weight } satisfies FromWorker);
  }
}
