// One run of the Elf server, and the requests that it has yet to answer.
import { execa, type ResultPromise } from 'execa';
import msgpack from 'msgpack-lite';
import { Refusal } from '../project/refusal.js';
import type { Method, Methods, ServerEvent, ServerFrame } from '../server/protocol.js';

export class Interrupted extends Error {}

/** The server is gone, through no wish of the user's. */
export class ServerLost extends Error {}

interface Pending {
  resolve(result: unknown): void;
  reject(error: Error): void;
  onEvent?(event: ServerEvent): void;
}

const STDERR_KEPT = 2000;

function isFrame(value: unknown): value is ServerFrame {
  if (typeof value !== 'object' || value === null || !('id' in value)) return false;
  return 'event' in value || 'result' in value || 'failure' in value;
}

/** msgpack would turn an undefined field into null. */
function withoutUndefined(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutUndefined);
  if (typeof value !== 'object' || value === null) return value;
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(fields.map(([name, field]) => [name, withoutUndefined(field)]));
}

export class ServerProcess {
  private readonly child: ResultPromise<{ buffer: false; reject: false }>;
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;
  private stderr = '';
  private ended: Error | undefined;
  private onIdle: (() => void)[] = [];

  /** `title` names the program in messages. */
  constructor(
    readonly command: readonly string[],
    private readonly title: string,
    cwd: string,
  ) {
    this.child = execa(command[0], [...command.slice(1), '--frames'], { cwd, buffer: false, reject: false });
    const frames = msgpack.createDecodeStream();
    const garbled = (): void => this.end(this.notOurProtocol());
    frames.on('data', (frame: unknown) => (isFrame(frame) ? this.receive(frame) : garbled())).on('error', garbled);
    this.child.stdout?.pipe(frames);
    this.child.stderr?.on('data', (chunk) => (this.stderr = (this.stderr + String(chunk)).slice(-STDERR_KEPT)));
    // A write to a dead server fails; its exit says why.
    this.child.stdin?.on('error', () => undefined);
    void this.child.then((exit) => this.end(new ServerLost(this.explain(exit))));
  }

  get alive(): boolean {
    return this.ended === undefined;
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  request<M extends Method>(
    method: M,
    params: Methods[M]['params'],
    onEvent?: (event: ServerEvent) => void,
  ): Promise<Methods[M]['result']> {
    if (this.ended) return Promise.reject(this.ended);
    const id = ++this.lastId;
    this.write({ id, method, params });
    return new Promise((resolve, reject) => this.pending.set(id, { resolve, reject, onEvent }));
  }

  /** Resolves once every request has ended. */
  interrupt(): Promise<void> {
    if (this.pending.size === 0) return Promise.resolve();
    for (const request of this.pending.values()) request.onEvent = undefined;
    this.write({ interrupt: true });
    return new Promise((resolve) => this.onIdle.push(resolve));
  }

  /** Kills the process, and fails its open requests with `reason`. */
  end(reason: Error): void {
    if (this.ended) return;
    this.ended = reason;
    // Behind a wrapper script, the signal reaches only the wrapper, and the closed input the server.
    this.child.stdin?.destroy();
    this.child.kill('SIGKILL');
    for (const request of this.pending.values()) request.reject(reason);
    this.pending.clear();
    this.settle();
  }

  notOurProtocol(): ServerLost {
    return new ServerLost(`${this.title} does not speak elf.nvim's protocol. See :help g:elf_server_program`);
  }

  private write(frame: object): void {
    this.child.stdin?.write(msgpack.encode(withoutUndefined(frame)));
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

  private explain({ code, signal, exitCode }: { code?: string; signal?: string; exitCode?: number }): string {
    if (code === 'ENOENT' || code === 'EACCES') {
      return `${this.title} cannot be run: ${code === 'ENOENT' ? 'no such program' : 'permission denied'}.`;
    }
    const lines = this.stderr.split('\n').filter((line) => line.trim() !== '');
    const complaint = lines.find((line) => /error/i.test(line)) ?? lines.at(0);
    const cause = [signal ?? `status ${exitCode}`, ...(complaint ? [complaint.trim()] : [])].join(': ');
    return `${this.title} stopped (${cause}). The next command starts it again.`;
  }
}
