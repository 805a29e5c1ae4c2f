// Runs the commands that Neovim sends, and sees that each one ends in a result or a message, and then in ElfDone.
import { Refusal } from '../project/refusal.js';
import { AT_ONCE, IN_TURN, OVERTAKING, QUESTIONS, READINGS } from './commands/index.js';
import type { Invocation } from './invocation.js';
import { emptyMemory, type Memory } from './preferences.js';
import { type Command, Run } from './requests.js';
import { Interrupted, ServerLost } from './server-process.js';
import type { Session } from './session.js';

export type Message =
  | { type: 'memory'; memory: Partial<Memory> }
  | { type: 'changes'; files: string[] }
  | { type: 'command' | 'question'; invocation: Invocation };

const WAIT_NOTICE_MS = 500;

function describe(error: unknown): string {
  if (error instanceof Refusal || error instanceof ServerLost) return error.message;
  return `Internal error: ${error instanceof Error ? error.message : String(error)}`;
}

export class Host {
  private queue: Promise<void> = Promise.resolve();
  private overtaking: Promise<void> = Promise.resolve();
  private remembered = '';

  constructor(private readonly session: Session) {}

  receive(message: Message): void {
    if (message.type === 'memory') {
      this.session.memory = { ...emptyMemory(), ...message.memory };
      return;
    }
    if (message.type === 'changes') return this.session.live.changed(message.files);
    const run = new Run(this.session, message.invocation);
    const { name } = message.invocation;
    if (message.type === 'question') {
      void this.answer(run);
      return;
    }
    this.session.runs.add(run);
    if (name in IN_TURN) this.enqueue(run, IN_TURN[name]);
    else void this.execute(run, (started) => AT_ONCE[name](started, (rest) => this.inTurn(rest)));
  }

  private enqueue(run: Run, command: Command): void {
    const notice = setTimeout(() => {
      const searching = this.session.search?.running?.run;
      if (!searching || searching.interrupted) return;
      const text = `:${run.invocation.name} is waiting for :${searching.invocation.name}, which :ElfInterrupt ends.`;
      this.session.editor.post('message.show', { text, level: 'warning' });
    }, WAIT_NOTICE_MS);
    const work = (): Promise<void> => {
      clearTimeout(notice);
      return this.execute(run, (started) => {
        started.throwIfInterrupted();
        return command(started);
      });
    };
    void (OVERTAKING.has(run.invocation.name) ? this.aheadOfLongWork(work) : this.inTurn(work));
  }

  /** Such commands keep their order among themselves, and later commands wait for them. */
  private aheadOfLongWork(work: () => Promise<void>): Promise<void> {
    const { queue } = this;
    const turn = this.overtaking.then(() => Promise.race([queue, this.session.longWork.begun()])).then(work);
    this.overtaking = turn.catch(() => undefined);
    return this.inTurn(() => turn);
  }

  /** Commands take effect in the order in which they were given. */
  private inTurn(work: () => Promise<void>): Promise<void> {
    const turn = this.queue.then(work);
    this.queue = turn.catch(() => undefined);
    return turn;
  }

  private async execute(run: Run, command: Command): Promise<void> {
    const { editor, log, answers, runs } = this.session;
    try {
      await command(run);
    } catch (error) {
      await this.complain(run, error).catch(() => undefined);
    }
    // ElfDone is owed even if showing a result has failed.
    await Promise.allSettled([run.activity.end(), log.flush(), answers.flush(), this.remember()]);
    runs.delete(run);
    editor.post('host.done', { id: run.invocation.id });
    void this.resumeLive(run);
  }

  /** After an interrupt, which may have been meant for it, live checking rests until the next change or command. */
  private async resumeLive(run: Run): Promise<void> {
    const { live } = this.session;
    if (run.interrupted || run.invocation.name === 'ElfInterrupt') return;
    // Whatever fails here has failed for the command too, which has said so.
    await live.followAfter(run).catch(() => undefined);
    live.resume();
  }

  private async complain(run: Run, error: unknown): Promise<void> {
    // Whoever interrupted says so, once for all the commands that it ended.
    if (error instanceof Interrupted) return;
    this.session.log.write(`% ${describe(error)}`);
    await run.say(describe(error), 'error');
  }

  private async remember(): Promise<void> {
    const latest = JSON.stringify(this.session.memory);
    if (latest === this.remembered) return;
    this.remembered = latest;
    await this.session.editor.call('host.remember', this.session.memory);
  }

  /** Completion has nowhere to show a complaint. */
  private async answer(run: Run): Promise<void> {
    const { id, name } = run.invocation;
    const isReading = name in READINGS;
    const question = isReading ? READINGS[name] : QUESTIONS[name];
    const items = await Promise.resolve(run)
      .then(question)
      .catch(() => []);
    this.session.editor.post('host.answer', { id, items });
    await run.activity.end().catch(() => undefined);
    if (!isReading) void this.resumeLive(run);
  }
}
