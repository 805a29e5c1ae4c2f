// Answers questions while the engine is busy. A check pauses for them between two items. One long item or a search
// cannot pause, so a spare engine is then asked too, and the first answer counts.
import type { Params, Result, WorkerMethod } from './channel.js';
import { Engine, RequestFailed } from './engine.js';
import type { ServerEvent } from './protocol.js';

/** A question waits this long before the spare engine is asked, which has to load its own copy of the signature. */
const PATIENCE_MS = 100;
const SPARE_IDLE_MS = 60_000;

export class Questions {
  private readonly spare = new Engine();
  private idle: NodeJS.Timeout | undefined;

  constructor(private readonly engine: Engine) {}

  async request<M extends WorkerMethod>(
    method: M,
    params: Params<M>,
    onEvent?: (event: ServerEvent) => void,
  ): Promise<Result<M>> {
    const answered = new AbortController();
    let watch: NodeJS.Timeout | undefined;
    const fromSpare = new Promise<Result<M>>((resolve, reject) => {
      watch = setInterval(() => {
        const { running } = this.engine;
        if (running === 'yielding' || running === 'question') return;
        clearInterval(watch);
        this.askSpare(method, params, answered.signal).then(resolve, (error: unknown) => {
          // If the spare engine cannot run, the question waits for its turn.
          if (error instanceof RequestFailed && error.reason === 'refused' && !error.lost) reject(error);
        });
      }, PATIENCE_MS);
    });
    try {
      return await Promise.race([this.engine.request(method, params, onEvent, answered.signal), fromSpare]);
    } finally {
      clearInterval(watch);
      answered.abort();
    }
  }

  private askSpare<M extends WorkerMethod>(method: M, params: Params<M>, signal: AbortSignal): Promise<Result<M>> {
    return this.spare.request(method, params, undefined, signal).finally(() => {
      clearTimeout(this.idle);
      this.idle = setTimeout(() => this.spare.release(), SPARE_IDLE_MS).unref();
    });
  }
}
