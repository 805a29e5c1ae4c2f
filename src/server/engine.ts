// The main thread's handle on the worker: a queue of requests, interrupts, and a new worker when one dies.
import type { Worker } from 'node:worker_threads';
import type { Scheduling } from '../features/request.js';
import { ATTENTION, BACKLOG, INTERRUPT, PAUSE, schedulingOf, TICK } from './channel.js';
import type { FromWorker, Params, Result, ToWorker, WorkerMethod } from './channel.js';
import type { Failure, ServerEvent } from './protocol.js';
import { startThread } from './thread.js';

const TICK_MS = 25;
/** How long the engine has to heed an interrupt before its worker is replaced. */
const GRACE_MS = 3000;
/** Collecting a large heap can hold the worker up for a second. After this long, the client need not wait with it. */
const PATIENCE_MS = 100;
const YIELDING: Scheduling[] = ['yielding', 'patient', 'background'];

export class RequestFailed extends Error implements Failure {
  constructor(
    readonly reason: Failure['reason'],
    message: string,
    /** The worker is gone, and with it what was loaded. */
    readonly lost = false,
  ) {
    super(message);
  }
}

interface Request extends ToWorker {
  scheduling: Scheduling;
  onEvent?(event: ServerEvent): void;
  resolve(result: never): void;
  reject(failure: RequestFailed): void;
  cancelled: boolean;
  /** The characters of output that the client has had, and how many of them a resumed check has yet to repeat. */
  delivered: number;
  repeated: number;
}

function isWaitingQuestion({ scheduling, cancelled }: Request): boolean {
  return scheduling === 'question' && !cancelled;
}

function deliver(request: Request, event: ServerEvent): void {
  if (event.type !== 'output') return request.onEvent?.(event);
  const text = event.text.slice(request.repeated);
  request.repeated -= event.text.length - text.length;
  request.delivered += text.length;
  if (text !== '') request.onEvent?.({ ...event, text });
}

export class Engine {
  private worker: Worker | undefined;
  private signals: Int32Array = new Int32Array(2);
  /** The first is running. */
  private readonly queue: Request[] = [];
  private unacknowledged = 0;
  private ticker: NodeJS.Timeout | undefined;
  private deadline: NodeJS.Timeout | undefined;
  private idle: NodeJS.Timeout | undefined;

  /** After `idleMs` without work the worker ends, to give its memory back. The next request starts another. */
  constructor(private readonly idleMs?: number) {}

  get isStarted(): boolean {
    return this.worker !== undefined;
  }

  /** Starts the worker now, and not with the first request. */
  warmUp(): void {
    if (!this.worker) this.start();
  }

  get busy(): boolean {
    return this.queue.length > 0;
  }

  /** Whether a new request would soon have its turn. */
  get givesWay(): boolean {
    return this.queue.every(({ scheduling }) => scheduling === 'question' || YIELDING.includes(scheduling));
  }

  /** How the running request is scheduled. */
  private get running(): Scheduling | undefined {
    return this.queue.at(0)?.scheduling;
  }

  /** Rejects only with `RequestFailed`. Each signal interrupts this request alone. */
  request<M extends WorkerMethod>(
    method: M,
    params: Params<M>,
    onEvent?: Request['onEvent'],
    ...signals: (AbortSignal | undefined)[]
  ): Promise<Result<M>> {
    const scheduling = schedulingOf(method);
    // A search waits for a live check, which loads what the search needs.
    const givingWay = scheduling === 'patient' ? [] : scheduling === 'background' ? ['patient'] : YIELDING;
    this.cancel((other) => givingWay.includes(other.scheduling));
    return new Promise((resolve, reject) => {
      const request: Request = {
        method,
        params,
        scheduling,
        onEvent,
        resolve,
        reject,
        cancelled: signals.some((signal) => signal?.aborted),
        delivered: 0,
        repeated: 0,
      };
      for (const signal of signals) signal?.addEventListener('abort', () => this.cancel((other) => other === request));
      if (this.queue.push(request) === 1) this.dispatch();
      else this.pauseForQuestions();
    });
  }

  /** Ends the running request and every waiting one. */
  interrupt(): void {
    this.cancel(() => true);
  }

  private cancel(isUnwanted: (request: Request) => boolean): void {
    for (const request of this.queue) request.cancelled ||= isUnwanted(request);
    if (!this.queue.at(0)?.cancelled) return;
    Atomics.or(this.signals, ATTENTION, INTERRUPT);
    this.deadline ??= setTimeout(() => this.lose('interrupted', 'Interrupted'), GRACE_MS);
    setTimeout(() => this.answerEarly(), PATIENCE_MS).unref();
  }

  private answerEarly(): void {
    if (!this.busy || this.running === 'writing') return;
    for (const request of this.queue.filter(({ cancelled }) => cancelled)) {
      request.onEvent = undefined;
      request.reject(new RequestFailed('interrupted', 'Interrupted'));
    }
  }

  private start(): Worker {
    this.signals = new Int32Array(new SharedArrayBuffer(8));
    const { worker, outOfMemory } = startThread(this.signals);
    this.worker = worker;
    worker.on('message', (message: FromWorker) => worker === this.worker && this.receive(message));
    worker.on('error', (error: NodeJS.ErrnoException) => {
      if (worker !== this.worker) return;
      if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') this.lose('internal', `The engine failed: ${error.message}`);
      else this.lose('refused', outOfMemory);
    });
    worker.on('exit', () => worker === this.worker && this.lose('internal', 'The engine stopped unexpectedly'));
    // The ticker keeps the process alive while there is work.
    worker.unref();
    return worker;
  }

  private dispatch(): void {
    while (this.queue[0]?.cancelled) this.queue.shift()?.reject(new RequestFailed('interrupted', 'Interrupted'));
    clearTimeout(this.idle);
    if (!this.busy && this.idleMs) this.idle = setTimeout(() => this.release(), this.idleMs).unref();
    if (!this.busy) return;
    const [{ method, params }] = this.queue;
    let worker: Worker;
    try {
      worker = this.worker ?? this.start();
    } catch (error) {
      return this.lose('refused', (error as Error).message);
    }
    Atomics.store(this.signals, ATTENTION, 0);
    this.ticker = setInterval(() => Atomics.or(this.signals, ATTENTION, TICK), TICK_MS);
    this.pauseForQuestions();
    worker.postMessage({ method, params } satisfies ToWorker);
  }

  private pauseForQuestions(): void {
    if (this.running === 'pausable' && this.queue.some(isWaitingQuestion)) Atomics.or(this.signals, ATTENTION, PAUSE);
  }

  /** The paused check goes back into the queue, behind the questions and ahead of all else. */
  private letQuestionsPass(check: Request): void {
    check.repeated = check.delivered;
    const waiting = this.queue.splice(0);
    this.queue.push(...waiting.filter(isWaitingQuestion), check, ...waiting.filter((each) => !isWaitingQuestion(each)));
  }

  private receive(message: FromWorker): void {
    if ('result' in message) this.finish((request) => request.resolve(message.result as never));
    else if ('failure' in message) this.fail(new RequestFailed(message.failure.reason, message.failure.message));
    else if ('paused' in message) this.finish((check) => this.letQuestionsPass(check));
    else {
      if (this.busy) deliver(this.queue[0], message.event);
      this.acknowledge(message.weight);
    }
  }

  /** Events end up on standard output, so the engine pauses while that is not being read. */
  private acknowledge(weight: number): void {
    const release = (): void => {
      Atomics.sub(this.signals, BACKLOG, this.unacknowledged);
      Atomics.notify(this.signals, BACKLOG);
      this.unacknowledged = 0;
    };
    const waiting = this.unacknowledged > 0;
    this.unacknowledged += weight;
    if (waiting) return;
    if (process.stdout.writableNeedDrain) process.stdout.once('drain', release);
    else release();
  }

  private release(): void {
    void this.worker?.terminate();
    this.worker = undefined;
    this.unacknowledged = 0;
  }

  private lose(reason: Failure['reason'], message: string): void {
    this.release();
    this.fail(new RequestFailed(reason, message, true));
  }

  private fail(failure: RequestFailed): void {
    this.finish((request) => request.reject(failure));
  }

  private finish(settle: (request: Request) => void): void {
    clearInterval(this.ticker);
    clearTimeout(this.deadline);
    this.deadline = undefined;
    const request = this.queue.shift();
    if (request) settle(request);
    this.dispatch();
  }
}
