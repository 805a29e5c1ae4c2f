// The commands that start, stop and adjust the server.
import type { Adapter, Command, CommandContext } from '../command.js';
import { sendsToTop } from '../modes.js';
import { sourceOf } from '../invocation.js';
import { chatterArgument, traceArgument } from '../options.js';
import { type CommandOutcome, say } from '../outcome.js';
import { subjectOf, subjectOfSource } from '../preferences.js';
import type { Session } from '../session.js';
import { checkAndReport } from './checking.js';
import { closeDebugger, takeOver } from './debug.js';
import { orToTop, sendToTop } from './top.js';

/** The editor sends brief requests all the time, and the user does not mean those. */
const NOTICEABLE_MS = 400;

/** Marks the other commands, so that none of them sends a further request. Returns whether there were any. */
function abandonOthers({ server, session }: CommandContext): boolean {
  const others = [...session.commands].filter((other) => other !== server);
  for (const other of others) other.interrupted = true;
  return others.length > 0;
}

function announce(session: Session, text: string): CommandOutcome {
  session.log.write(`% ${text}`);
  return say(text);
}

async function start({ invocation, server, session }: CommandContext): Promise<CommandOutcome> {
  const { name, source } = invocation;
  if (name === 'ElfServer' && source && !source.isOtherRevision)
    server.lastSubject = subjectOf(invocation, session.preferences);
  const running = session.server.running;
  if (running?.pid !== undefined) return say(`The server is already running, as process ${running.pid}.`);
  // Any answer shows that the server is up.
  await server.send('stop', {});
  const { pid } = await session.server.connect(invocation);
  return announce(session, `The server has started, as process ${pid}.`);
}

/** A file has been opened. That is no command, so the subject of the last one stays. */
async function opened({ invocation, server, session, live }: CommandContext): Promise<[]> {
  const subject = subjectOfSource(session.preferences, sourceOf(invocation));
  // The file is followed even if a restart comes between.
  live.use(invocation, subject, await server.project(subject).catch(() => undefined));
  return [];
}

async function display({ session }: CommandContext): Promise<CommandOutcome> {
  await session.log.flush();
  await session.log.show();
  return {};
}

function interrupt(context: CommandContext): Command {
  const { invocation, session } = context;
  const wasBusy = abandonOthers(context);
  const stopsSearch = session.search?.running !== undefined || (wasBusy && session.search?.isDebugged);
  const wasChecking = (session.server.running?.busyMs ?? 0) > NOTICEABLE_MS;
  const listened = session.server.interrupt();
  return async () => {
    if (!(await listened)) {
      await closeDebugger(session, invocation.place);
      return announce(session, 'The server ignored the interrupt and was killed. The next command starts another.');
    }
    if (wasBusy) return announce(session, `Interrupted. ${(stopsSearch && (await takeOver(context))) || ''}`.trim());
    if (sendsToTop(context)) return sendToTop(context, 'interrupt');
    return say(wasChecking ? 'Interrupted. Live checking rests until the next change.' : 'Nothing is running.');
  };
}

/** Ends the server at once. In its turn, the command takes any search off the screen and goes on with `rest`. */
function afterQuitting(context: CommandContext, rest: Command): Command {
  const { invocation, editor, session } = context;
  abandonOthers(context);
  session.server.quit();
  return async () => {
    await editor.call('pane.stop_asking', { place: invocation.place });
    await closeDebugger(session, invocation.place);
    return rest(context);
  };
}

function quit(context: CommandContext): Command {
  const { session } = context;
  const wasRunning = session.server.running !== undefined;
  return afterQuitting(context, () =>
    wasRunning ? announce(session, 'The server has quit.') : say('The server is not running.'),
  );
}

async function startAndCheck(context: CommandContext): Promise<CommandOutcome> {
  const { server, session } = context;
  const started = await start(context);
  const { last } = session.preferences;
  return { ...started, next: last && (async () => checkAndReport(context, last, await server.project(last))) };
}

function setChatter({ invocation, session }: CommandContext): CommandOutcome {
  session.preferences.chatter = chatterArgument(invocation);
  return announce(session, `Chatter is ${session.preferences.chatter}.`);
}

function setTrace({ invocation, session }: CommandContext): CommandOutcome {
  const level = (session.preferences.trace = traceArgument(invocation));
  return announce(
    session,
    level === 0 ? 'Tracing is off.' : `The trace level is ${level}. :ElfServerDisplay shows the trace.`,
  );
}

export const serverControl: Adapter = {
  commands: { ElfServer: start, ElfChatter: orToTop('chatter', setChatter), ElfTrace: orToTop('trace', setTrace) },
  immediate: { ElfServerDisplay: display },
  questions: { opened },
  interrupting: {
    ElfInterrupt: interrupt,
    ElfQuit: quit,
    ElfRestart: (context) => afterQuitting(context, startAndCheck),
  },
};
