// One run of a server that speaks our frames, and the requests that it has yet to answer.
import { Refusal } from '../project/refusal.js';
import { encodeMessage, messageReader } from '../server/messages.js';
import type { Method, Methods, ServerEvent, ServerFrame } from '../server/protocol.js';
import { Child } from './child.js';
import { Interrupted, ServerLost, type ServerProcess } from './server-process.js';

interface Pending {
  sent: number;
  resolve(result: unknown): void;
  reject(error: Error): void;
  onEvent?(event: ServerEvent): void;
}

function isFrame(value: unknown): value is ServerFrame {
  if (typeof value !== 'object' || value === null || !('id' in value)) return false;
  return 'event' in value || 'result' in value || 'failure' in value;
}

export class FrameServer implements ServerProcess {
  private readonly child: Child;
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;
  private ended: Error | undefined;
  private onIdle: (() => void)[] = [];

  /** `title` names the program in messages. */
  constructor(
    command: readonly string[],
    private readonly title: string,
    cwd: string,
  ) {
    this.child = new Child(command, title, cwd, (lost) => this.end(lost));
    const garbled = (): void => this.end(this.notOurProtocol());
    const read = messageReader((frame) => (isFrame(frame) ? this.receive(frame) : garbled()));
    this.child.stdout?.on('data', (chunk: Buffer) => {
      try {
        if (this.alive) read(chunk);
      } catch {
        garbled();
      }
    });
  }

  get alive(): boolean {
    return this.ended === undefined;
  }

  get busyMs(): number {
    const [oldest] = this.pending.values();
    return oldest ? Date.now() - oldest.sent : 0;
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  request<M extends Method>(
    method: M,
    params: Methods[M]['params'],
    onEvent?: (event: ServerEvent) => void,
    signal?: AbortSignal,
  ): Promise<Methods[M]['result']> {
    if (this.ended) return Promise.reject(this.ended);
    if (signal?.aborted) return Promise.reject(new Interrupted());
    const id = ++this.lastId;
    this.write({ id, method, params, jsonLists: true });
    signal?.addEventListener('abort', () => this.pending.has(id) && this.write({ cancel: id }));
    return new Promise((resolve, reject) => this.pending.set(id, { sent: Date.now(), resolve, reject, onEvent }));
  }

  interrupt(): Promise<void> {
    if (this.pending.size === 0) return Promise.resolve();
    for (const request of this.pending.values()) request.onEvent = undefined;
    this.write({ interrupt: true });
    return new Promise((resolve) => this.onIdle.push(resolve));
  }

  end(reason: Error): void {
    if (this.ended) return;
    this.ended = reason;
    this.child.kill();
    for (const request of this.pending.values()) request.reject(reason);
    this.pending.clear();
    this.settle();
  }

  notOurProtocol(): ServerLost {
    return new ServerLost(`${this.title} does not speak elf.nvim's protocol. See :help g:elf_server_program`);
  }

  private write(frame: object): void {
    this.child.write(encodeMessage(frame));
  }

  private receive(frame: ServerFrame): void {
    const request = this.pending.get(frame.id);
    if (!request) return;
    if ('event' in frame) return request.onEvent?.(frame.event);
    this.pending.delete(frame.id);
    if ('result' in frame) request.resolve(frame.result);
    else if (frame.failure.reason === 'interrupted') request.reject(new Interrupted());
    else request.reject(new Refusal(frame.failure.message));
    if (this.pending.size === 0) this.settle();
  }

  private settle(): void {
    for (const resolve of this.onIdle.splice(0)) resolve();
  }
}
