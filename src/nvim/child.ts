// A server's process: starting it, signalling it, and saying why it ended.
import type { Readable } from 'node:stream';
import { execa, execaSync, type ResultPromise } from 'execa';
import { ServerLost } from './server-process.js';

const STDERR_KEPT = 2000;

/** The process and all below it, each with whether it has children. Without `ps`, only the process itself. */
function familyOf(root: number): { pid: number; isParent: boolean }[] {
  const { stdout = '' } = execaSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid='], { reject: false });
  const rows = stdout.split('\n').map((row) => row.trim().split(/\s+/).map(Number));
  const pids = new Set([root]);
  for (const known of pids) for (const [pid, parent] of rows) if (parent === known) pids.add(pid);
  return [...pids].map((pid) => ({ pid, isParent: rows.some(([, parent]) => parent === pid) }));
}

function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name);
  } catch {
    // It has ended by itself.
  }
}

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
    this.process = execa(program, args, { cwd, buffer: false, reject: false });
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

  /** Behind a wrapper script, the signal has to reach the server, and would end the wrapper. */
  interrupt(): void {
    for (const { pid, isParent } of this.family()) if (!isParent) signal(pid, 'SIGINT');
  }

  /** Our server ends when its input closes. Twelf's goes on searching, also behind a wrapper, so it needs `withFamily`. */
  kill(withFamily = false): void {
    if (withFamily) for (const { pid } of this.family()) signal(pid, 'SIGKILL');
    this.process.stdin?.destroy();
    this.process.kill('SIGKILL');
  }

  /** Once the process has ended, its number may be another's. */
  private family(): ReturnType<typeof familyOf> {
    const { pid, exitCode, signalCode } = this.process;
    return pid === undefined || exitCode !== null || signalCode !== null ? [] : familyOf(pid);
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
