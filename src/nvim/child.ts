// A server's process: starting it, signalling it, and saying why it ended.
import type { Readable } from 'node:stream';
import { execa, type ResultPromise } from 'execa';
import { interruptTree, killTree } from './process-tree.js';
import { ServerLost } from './server-process.js';

const STDERR_KEPT = 2000;

export class Child {
  private readonly process: ResultPromise<{ buffer: false; reject: false }>;
  private stderr = '';

  /** `title` names the program in messages. No shell reads `command`. */
  constructor(
    [program, ...args]: readonly string[],
    private readonly title: string,
    cwd: string,
    onExit: (lost: ServerLost) => void,
  ) {
    // Node reads these certificates before all else, for longer than its start takes. Our own programs use no network.
    const env = program === process.execPath ? { NODE_EXTRA_CA_CERTS: undefined } : {};
    this.process = execa(program, args, { cwd, env, buffer: false, reject: false });
    this.process.stderr?.on('data', (chunk) => (this.stderr = (this.stderr + String(chunk)).slice(-STDERR_KEPT)));
    // A write to a dead server fails; its exit says why.
    this.process.stdin?.on('error', () => undefined);
    void this.process.then((exit) => onExit(new ServerLost(this.explain(exit))));
  }

  get pid(): number | undefined {
    return this.process.pid;
  }

  get stdout(): Readable | null {
    return this.process.stdout;
  }

  write(data: string | Buffer): void {
    this.process.stdin?.write(data);
  }

  interrupt(): void {
    if (this.runningPid) interruptTree(this.runningPid);
  }

  /** Our server ends when its input closes. Twelf's goes on searching, also behind a wrapper, so it needs `withFamily`. */
  kill(withFamily = false): void {
    if (withFamily && this.runningPid) killTree(this.runningPid);
    this.process.stdin?.destroy();
    this.process.kill('SIGKILL');
  }

  /** Once the process has ended, its number may be another's. */
  private get runningPid(): number | undefined {
    const { pid, exitCode, signalCode } = this.process;
    return exitCode === null && signalCode === null ? pid : undefined;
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
