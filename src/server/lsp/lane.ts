// An engine whose requests can be cancelled one at a time.
import type { CancellationToken } from 'vscode-languageserver';
import { Engine, RequestFailed } from '../engine.js';
import type { Method, Methods } from '../protocol.js';

/** How long a request may go on once the text has changed. It may be running a search that the edit mends. */
const GRACE_MS = 1000;

export class Lane {
  readonly engine = new Engine();
  private turn: Promise<unknown> = Promise.resolve();
  private readonly pending = new Set<() => void>();

  /** The engine can only interrupt all that it holds, so it is given one request at a time. */
  request<M extends Method>(
    method: M,
    params: Methods[M]['params'],
    token: CancellationToken,
  ): Promise<Methods[M]['result']> {
    let [running, cancelled] = [false, token.isCancellationRequested];
    const cancel = (): void => {
      cancelled = true;
      if (running) this.engine.interrupt();
    };
    const subscription = token.onCancellationRequested(cancel);
    this.pending.add(cancel);
    const result = this.turn
      .then(() => {
        if (cancelled) throw new RequestFailed('interrupted', 'Interrupted');
        running = true;
        return this.engine.request(method, params as never);
      })
      .finally(() => {
        running = false;
        subscription.dispose();
        this.pending.delete(cancel);
      });
    this.turn = result.catch(() => undefined);
    return result;
  }

  outdate(): void {
    for (const cancel of this.pending) setTimeout(cancel, GRACE_MS).unref();
  }
}
