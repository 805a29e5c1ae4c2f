// One run of a program that speaks twelf-server's line protocol. A line is sent only when the last has been answered.
import { Refusal } from '../../project/refusal.js';
import { Child } from '../child.js';
import { Interrupted, ServerLost } from '../server-process.js';

/** What a reply ends in: a verdict, or one of the prompts of `top`. */
type Ending = 'OK' | 'ABORT' | '?- ' | 'More? ';

const VERDICT = /^(.*)%% (OK|ABORT) %%$/s;
const GREETING_PATIENCE_MS = 10_000;
const MAX_GREETING = 4000;
/** Shorter than the patience for the whole interrupt, so that only this process is lost. */
const RECOVERY_PATIENCE_MS = 1500;

interface Listener {
  hear(line: string): void;
  hearsPrompts: boolean;
  resolve(ending: Ending): void;
  reject(error: Error): void;
}

export class Conversation {
  /** The answer to `version`. */
  banner = '';
  private readonly child: Child;
  private listener: Listener | undefined;
  private unread = '';
  private ended: Error | undefined;
  private recovery: Promise<void> | undefined;

  constructor(
    command: readonly string[],
    private readonly title: string,
    cwd: string,
  ) {
    this.child = new Child(command, title, cwd, (lost) => this.end(lost));
    this.child.stdout?.setEncoding('utf8').on('data', (chunk: string) => this.receive(chunk));
  }

  get alive(): boolean {
    return this.ended === undefined;
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  /** Another program may say anything, repeat its input, or wait in silence. */
  async greet(): Promise<void> {
    const said: string[] = [];
    const refuse = (): void => {
      const first = said
        .at(0)
        ?.replace(/\p{Cc}/gu, '?')
        .slice(0, 60);
      const what = first === undefined || first === 'version' ? 'it gave no greeting' : `it said "${first}"`;
      this.end(
        new ServerLost(`${this.title} does not speak twelf-server's protocol: ${what}. See :help elf-external-server`),
      );
    };
    const timer = setTimeout(refuse, GREETING_PATIENCE_MS);
    const hear = (line: string): void => {
      if (line.trim() !== '') said.push(line.trim());
      if (line === 'version' || said.join().length > MAX_GREETING) refuse();
    };
    try {
      this.child.write('version\n');
      await this.reply(hear);
      if ((await this.reply(hear)) !== 'OK' || said.length === 0) refuse();
      if (this.ended) throw this.ended;
      this.banner = said[said.length - 1];
    } finally {
      clearTimeout(timer);
    }
  }

  /** With `hearsPrompts`, the reply may end in a prompt. */
  async send(line: string, hear: (line: string) => void, hearsPrompts = false): Promise<Ending> {
    if (/\p{Cc}/u.test(line)) throw new Refusal(`${JSON.stringify(line)} cannot be sent on one line.`);
    if (this.recovery) throw new Interrupted();
    this.child.write(`${line}\n`);
    return this.reply(hear, hearsPrompts);
  }

  /** For a command that has no reason to fail. */
  async order(line: string): Promise<void> {
    const said: string[] = [];
    if ((await this.send(line, (each) => said.push(each))) === 'OK') return;
    throw new Refusal(`${this.title} refused "${line}": ${said.join(' ')}`);
  }

  /**
   * Brings the server back to where it reads commands, or ends it. This is also the only way out of Twelf's `top`.
   * The OK that answers an interrupt belongs to no command, and reaches none.
   */
  interrupt(): Promise<void> {
    if (this.banner === '') this.end(new Interrupted());
    if (this.ended) return Promise.resolve();
    return (this.recovery ??= this.recover().finally(() => (this.recovery = undefined)));
  }

  end(reason: Error): void {
    if (this.ended) return;
    this.ended = reason;
    this.child.kill(true);
    this.listener?.reject(reason);
  }

  /** The command may have ended just before the signal, so verdicts are passed over until `version` is answered. */
  private async recover(): Promise<void> {
    const timer = setTimeout(() => this.end(new Interrupted()), RECOVERY_PATIENCE_MS);
    this.listener?.reject(new Interrupted());
    this.child.interrupt();
    let isInStep = false;
    const hear = (line: string): void => void (isInStep ||= line.trim() === this.banner);
    try {
      await this.reply(() => {});
      this.child.write('version\n');
      while (!isInStep) await this.reply(hear);
    } catch {
      // The conversation has ended, and the next request starts another.
    }
    clearTimeout(timer);
  }

  private reply(hear: (line: string) => void, hearsPrompts = false): Promise<Ending> {
    return new Promise((resolve, reject) => {
      if (this.ended) return reject(this.ended);
      this.listener = { hear, hearsPrompts, resolve, reject };
      this.receive('');
    });
  }

  private receive(chunk: string): void {
    this.unread += chunk;
    // Once greeted, a server speaks only when asked. Anything else would put each verdict with the wrong command.
    if (!this.listener && this.banner !== '' && !this.recovery && chunk.trim() !== '') {
      return this.end(new ServerLost(`${this.title} was interrupted from outside. The next command starts it again.`));
    }
    for (let end; this.listener && (end = this.unread.indexOf('\n')) >= 0;) {
      const line = this.unread.slice(0, end).replace(/\r$/, '');
      this.unread = this.unread.slice(end + 1);
      const [, before = line, verdict] = VERDICT.exec(line) ?? [];
      if (!verdict || before !== '') this.listener.hear(before);
      if (verdict) this.conclude(verdict as Ending);
    }
    if (!this.listener?.hearsPrompts || (this.unread !== '?- ' && this.unread !== 'More? ')) return;
    this.conclude(this.unread);
    this.unread = '';
  }

  private conclude(ending: Ending): void {
    this.listener?.resolve(ending);
    this.listener = undefined;
  }
}
