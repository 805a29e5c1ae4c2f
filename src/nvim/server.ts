// Keeps a server at hand: starts one when it is needed, and replaces one that has died or hangs.
import { basename, join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '../project/refusal.js';
import { FrameServer } from './frame-server.js';
import type { EditorSetting } from './invocation.js';
import { ExternalServer } from './external/server.js';
import { Interrupted, type ServerProcess } from './server-process.js';

/** Longer than the server gives its own worker. */
const INTERRUPT_PATIENCE_MS = 2000;
const GREETING_PATIENCE_MS = 10_000;

/** g:elf_server_program as a command, or undefined for the bundled server. No shell reads it. */
function customCommand({ options: { serverProgram }, cwd }: EditorSetting): string[] | undefined {
  const words: unknown[] = [serverProgram ?? ''].flat();
  if (!words.every((word) => typeof word === 'string')) {
    throw new Refusal('g:elf_server_program must be a string or a list of strings.');
  }
  const [program, ...args] = words;
  if (!program) return undefined;
  return [basename(program) === program ? program : resolve(cwd, program), ...args];
}

export class Server {
  private process: ServerProcess | undefined;
  private command: string[] | undefined;
  /** Pending while a server is being greeted or interrupted; a request sent meanwhile could be lost with it. */
  private settling: Promise<unknown> = Promise.resolve();

  /** `root` holds bin/ and dist/. */
  constructor(private readonly root: string) {}

  get running(): ServerProcess | undefined {
    return this.process?.alive ? this.process : undefined;
  }

  /** The server has quit or died, and none has been started since. */
  get hasEnded(): boolean {
    return this.process?.alive === false;
  }

  bundled(program: 'elf' | 'elf-server'): string[] {
    return [process.execPath, join(this.root, 'bin', program)];
  }

  async connect(setting: EditorSetting): Promise<ServerProcess> {
    const custom = customCommand(setting);
    await this.settling;
    if (this.process?.alive && isDeepStrictEqual(this.command, custom)) return this.process;
    this.quit();
    this.command = custom;
    const startOwn = (): FrameServer =>
      new FrameServer([...this.bundled('elf-server'), '--frames'], 'The server', this.root);
    if (!custom) return (this.process = startOwn());
    const title = `g:elf_server_program (${basename(custom[0])})`;
    if (!custom.includes('--frames')) return (this.process = new ExternalServer(custom, title, this.root, startOwn));
    const started = (this.process = new FrameServer(custom, title, this.root));
    await this.greet(started);
    return started;
  }

  /** Resolves to false if the server did not listen, and was killed. */
  interrupt(): Promise<boolean> {
    const running = this.running;
    if (!running) return Promise.resolve(true);
    const timer = setTimeout(() => running.end(new Interrupted()), INTERRUPT_PATIENCE_MS);
    const ended = running.interrupt().then(() => {
      clearTimeout(timer);
      return running.alive;
    });
    this.settling = ended;
    return ended;
  }

  quit(): void {
    this.process?.end(new Interrupted());
  }

  /** Another program may wait in silence for input that it understands. */
  private async greet(started: FrameServer): Promise<void> {
    const timer = setTimeout(() => started.end(started.notOurProtocol()), GREETING_PATIENCE_MS);
    const greeting = started.request('stop', {}).finally(() => clearTimeout(timer));
    this.settling = greeting.catch(() => undefined);
    await greeting;
  }
}
