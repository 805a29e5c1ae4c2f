// Runs the commands that Neovim sends, and sees that each one ends in a result or a message, and then in ElfDone.
import { Refusal } from '../project/refusal.js';
import type { Adapter, Command, CommandContext } from './command.js';
import { ADAPTERS } from './commands/index.js';
import type { Invocation } from './invocation.js';
import { Live } from './live/live.js';
import { LspBridge, type LspMessage } from './lsp.js';
import { type CommandOutcome, say, show } from './outcome.js';
import { noPreferences, type Preferences, type Subject } from './preferences.js';
import { Progress } from './progress.js';
import { Requests } from './requests.js';
import { Interrupted, ServerLost } from './server-process.js';
import type { Session } from './session.js';

export type Notification =
  | { type: 'preferences'; preferences: Partial<Preferences> }
  | { type: 'changes'; files: string[] }
  | ({ type: 'lsp' } & LspMessage)
  | { type: 'command' | 'question'; invocation: Invocation };

const WAIT_NOTICE_MS = 500;

function find<Kind extends keyof Adapter>(kind: Kind, name: string): Required<Adapter>[Kind][string] | undefined {
  return ADAPTERS.map((adapter) => adapter[kind]?.[name]).find(Boolean) as Required<Adapter>[Kind][string] | undefined;
}

function describe(error: unknown): string {
  if (error instanceof Refusal || error instanceof ServerLost) return error.message;
  return `Internal error: ${error instanceof Error ? error.message : String(error)}`;
}

export class Host {
  private readonly live: Live;
  private readonly lsp: LspBridge;
  private queue: Promise<void> = Promise.resolve();
  private overtaking: Promise<void> = Promise.resolve();
  private savedPreferences = '';

  constructor(private readonly session: Session) {
    this.live = new Live(session);
    this.lsp = new LspBridge(session, this.live);
  }

  receive(notification: Notification): void {
    const { session, live } = this;
    if (notification.type === 'preferences') session.preferences = { ...noPreferences(), ...notification.preferences };
    else if (notification.type === 'changes') live.changed(notification.files);
    else if (notification.type === 'lsp') this.lsp.receive(notification);
    else {
      const { type, invocation } = notification;
      const progress = new Progress(session.editor);
      const server = new Requests(invocation, session, progress);
      const context = { invocation, server, progress, editor: session.editor, session, live };
      void (type === 'question' ? this.answer(context) : this.schedule(context));
    }
  }

  private schedule(context: CommandContext): Promise<void> {
    const { name } = context.invocation;
    this.session.commands.add(context.server);
    context.server.isBackground = find('background', name) !== undefined;
    if (!context.server.isBackground) this.live.pause();
    const immediate = find('immediate', name);
    if (immediate) return this.execute(context, immediate);
    const rest = find('interrupting', name)?.(context);
    if (rest) return this.inTurn(() => this.execute(context, rest));

    const overtaking = find('overtaking', name);
    const background = find('background', name);
    const command = overtaking ?? background ?? find('commands', name);
    const notice = setTimeout(() => this.explainWait(name), WAIT_NOTICE_MS);
    const work = (): Promise<void> => {
      clearTimeout(notice);
      return this.execute(context, () => {
        context.server.throwIfInterrupted();
        if (!command) throw new Error(`no adapter in src/nvim/commands has :${name}`);
        return command(context);
      });
    };
    if (background) return this.queue.then(work);
    return overtaking ? this.aheadOfLongWork(work) : this.inTurn(work);
  }

  private explainWait(name: string): void {
    const searching = this.session.search?.running?.command;
    if (!searching || searching.interrupted) return;
    const text = `:${name} is waiting for :${searching.invocation.name}, which :ElfInterrupt ends.`;
    this.session.editor.post('message.show', { text, level: 'warning' });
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

  private async execute(context: CommandContext, command: Command): Promise<void> {
    const { invocation, server, progress, editor, session } = context;
    const present = async (outcome: CommandOutcome): Promise<void> => {
      await progress.end();
      await show(outcome, invocation, editor);
      if (outcome.next) await present(await outcome.next());
    };
    try {
      await present(await command(context));
    } catch (error) {
      // The command that interrupted says so, once for all the commands that it ended.
      if (!(error instanceof Interrupted)) {
        session.log.write(`% ${describe(error)}`);
        await present(say(describe(error), 'error')).catch(() => undefined);
      }
    }
    // ElfDone must fire even if showing a result has failed.
    await Promise.allSettled([progress.end(), session.log.flush(), session.answers.flush(), this.savePreferences()]);
    session.commands.delete(server);
    editor.post('host.done', { id: invocation.id });
    void this.resumeLive(context);
  }

  /** An interrupt may have been meant for live checking, which therefore rests until the next change or command. */
  private async resumeLive({ invocation, server, session, live }: CommandContext): Promise<void> {
    if (server.interrupted || invocation.name === 'ElfInterrupt') return;
    // Whatever fails here has failed for the command too, which has said so.
    const used = server.lastSubject;
    await (used && session.server.running?.request('project', used))
      ?.then((project) => live.use(invocation, used as Subject, project))
      .catch(() => undefined);
    live.resume();
  }

  private async savePreferences(): Promise<void> {
    const latest = JSON.stringify(this.session.preferences);
    if (latest === this.savedPreferences) return;
    this.savedPreferences = latest;
    await this.session.editor.call('host.save_preferences', this.session.preferences);
  }

  /** A question that fails gets an empty answer, since completion has nowhere to show an error. */
  private async answer(context: CommandContext): Promise<void> {
    const { id, name } = context.invocation;
    const reading = find('readings', name);
    const question = reading ?? find('questions', name);
    const items = await Promise.resolve()
      .then(() => question?.(context))
      .catch(() => undefined);
    context.editor.post('host.answer', { id, items: items ?? [] });
    await context.progress.end().catch(() => undefined);
    // An editor asks many questions, so those about a file that is followed already should cost nothing more.
    if (context.live.follows(context.server.lastSubject)) context.server.lastSubject = undefined;
    if (!reading) void this.resumeLive(context);
  }
}
