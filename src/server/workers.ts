// Gives each request to the engine that its scheduling names. Each engine starts with its first request.
import { schedulingOf } from './channel.js';
import { Engine, type RequestFailed } from './engine.js';
import type { FollowParams } from './live/request.js';
import { Scheduler } from './live/scheduler.js';
import type { Backend, Method, Methods, ServerEvent, Target } from './protocol.js';

/** A question waits this long before the spare engine is asked. */
const PATIENCE_MS = 100;
/** An engine with a second copy of the signature gives its memory back after this long without work. */
const IDLE_MS = 60_000;

type Listener = (event: ServerEvent) => void;
/** Sends one request to the given engine. The signal is in addition to the caller's. */
type Ask<R> = (engine: Engine, onEvent?: Listener, signal?: AbortSignal) => Promise<R>;

export class Workers implements Backend {
  private readonly live: Scheduler;
  private readonly syntax = new Engine();
  private readonly spare = new Engine(IDLE_MS);
  private readonly background = new Engine(IDLE_MS);
  /** The configuration or file that the background engine was last asked about. */
  private inBackground: string | undefined;
  private interrupts = 0;

  /** `main` holds the signatures that checks keep up to date. */
  constructor(readonly main = new Engine()) {
    this.live = new Scheduler(main);
  }

  /** Rejects only with `RequestFailed`. */
  request<M extends Method>(
    method: M,
    params: Methods[M]['params'],
    onEvent?: Listener,
    signal?: AbortSignal,
  ): Promise<Methods[M]['result']> {
    if (method === 'follow') return this.live.follow(params as FollowParams, (event) => onEvent?.(event), signal);
    const ask: Ask<Methods[M]['result']> = (engine, listener, ...others) =>
      engine.request(method as never, params as never, listener, signal, ...others);
    const scheduling = schedulingOf(method);
    if (scheduling === 'question') return this.question(ask, onEvent);
    if (scheduling === 'patient') return this.patiently(ask, signal);
    if (scheduling === 'background') return this.search(ask, params as Target, onEvent);
    return ask(scheduling === 'syntax' ? this.syntax : this.main, onEvent);
  }

  interrupt(): void {
    this.interrupts++;
    this.live.stop();
    for (const engine of [this.main, this.syntax, this.spare, this.background]) engine.interrupt();
  }

  /**
   * A check pauses for a question between two items. One long item or a query cannot pause, so the spare engine is
   * then asked too, and the first answer counts.
   */
  private async question<R>(ask: Ask<R>, onEvent?: Listener): Promise<R> {
    const answered = new AbortController();
    let watch: NodeJS.Timeout | undefined;
    const fromSpare = new Promise<R>((resolve, reject) => {
      watch = setInterval(() => {
        if (this.main.givesWay) return;
        clearInterval(watch);
        ask(this.spare, undefined, answered.signal).then(resolve, (error: RequestFailed) => {
          // If the spare engine cannot run, the question waits for its turn.
          if (error.reason === 'refused' && !error.lost) reject(error);
        });
      }, PATIENCE_MS);
    });
    try {
      return await Promise.race([ask(this.main, onEvent, answered.signal), fromSpare]);
    } finally {
      clearInterval(watch);
      answered.abort();
    }
  }

  private async patiently<R>(ask: Ask<R>, signal?: AbortSignal): Promise<R> {
    for (const { interrupts } = this; ;) {
      try {
        return await ask(this.main);
      } catch (error) {
        const isWanted = !signal?.aborted && interrupts === this.interrupts;
        if ((error as RequestFailed).reason !== 'interrupted' || !isWanted) throw error;
      }
    }
  }

  /**
   * A search starts where the signature is loaded already. If other work needs the main engine meanwhile, the search
   * starts again on the background engine, and later searches in that project go there at once.
   */
  private async search<R>(ask: Ask<R>, { config, file }: Target, onEvent?: Listener): Promise<R> {
    const { interrupts } = this;
    const isLoadedApart = this.background.isStarted && this.inBackground === (config ?? file);
    if (this.main.givesWay && !isLoadedApart) {
      try {
        return await ask(this.main, onEvent);
      } catch (error) {
        if ((error as RequestFailed).reason !== 'interrupted' || interrupts !== this.interrupts) throw error;
      }
    }
    this.inBackground = config ?? file;
    return ask(this.background, onEvent);
  }
}
