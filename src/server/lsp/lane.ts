// An engine whose requests can be cancelled one at a time.
import type { CancellationToken } from 'vscode-languageserver';
import { Engine, RequestFailed } from '../engine.js';
import type { Method, Methods } from '../protocol.js';

/** How long a request may go on once its text has changed, at most. It may be running a search that the edit mends. */
const GRACE_MS = 1000;

export class Lane {
  readonly engine = new Engine();
  private turn: Promise<unknown> = Promise.resolve();

  /** The engine can only interrupt all that it holds, so it is given one request at a time. */
  request<M extends Method>(
    method: M,
    params: Methods[M]['params'],
    token: CancellationToken,
    isStale = (): boolean => false,
  ): Promise<Methods[M]['result']> {
    let [running, cancelled] = [false, token.isCancellationRequested];
    const cancel = (): void => {
      cancelled = true;
      if (running) this.engine.interrupt();
    };
    const subscription = token.onCancellationRequested(cancel);
    const watch = setInterval(() => isStale() && cancel(), GRACE_MS);
    const result = this.turn
      .then(() => {
        if (cancelled) throw new RequestFailed('interrupted', 'Interrupted');
        running = true;
        return this.engine.request(method, params as never);
      })
      .finally(() => {
        running = false;
        subscription.dispose();
        clearInterval(watch);
      });
    this.turn = result.catch(() => undefined);
    return result;
  }
}
