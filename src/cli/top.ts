// The top level's terminal: prompt, history, completion and Ctrl-C.
import { join, resolve } from 'node:path';
import { type CompleterResult, createInterface } from 'node:readline';
import { namesIn, requireReadable, statOf } from '../project/disk.js';
import { BANNER } from '../server/version.js';
import { type Run, settingsFrom, STATUS, UsageError } from './command.js';
import { Reporter } from './reporter.js';
import { TopSession } from './top-session.js';
import { TopState } from './top-state.js';

const HISTORY_LINES = 1000;

function completePath(typed: string): CompleterResult {
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
  const start = typed.slice(folder.length);
  const names = namesIn(folder || '.').filter((name) => name.startsWith(start) && (start || !name.startsWith('.')));
  return [names.map((name) => (statOf(join(folder, name))?.isDirectory() ? `${name}/` : name)), start];
}

export const top: Run = async (engine, paths, values) => {
  if (paths.length > 1) throw new UsageError('give one configuration');
  const [path] = paths.map((given) => resolve(given));
  if (path && !statOf(path)?.isDirectory()) requireReadable(path);
  const { stdin, stdout } = process;
  const state = new TopState(engine, settingsFrom(values));
  const reporter = new Reporter(stdout);
  const session = new TopSession(engine, state, reporter);

  async function complete(line: string): Promise<CompleterResult> {
    const [, name, argument] = /^\s*:(\S*)(?:\s+(.*))?$/.exec(line) ?? [];
    if (name !== undefined && argument === undefined) {
      return [[...session.commands.keys()].filter((key) => key.startsWith(name)).map((key) => `:${key}`), `:${name}`];
    }
    if (session.commands.get(name)?.takes === 'FILE') return completePath(argument);
    const prefix = line.split(/[\s:.()[\]{}%"]/).pop() ?? '';
    const names = await engine.request('names', { ...(await state.target()), prefix });
    return [names.map((found) => found.name), prefix];
  }

  const terminal = createInterface({
    input: stdin,
    output: stdout,
    terminal: stdin.isTTY && stdout.isTTY,
    historySize: HISTORY_LINES,
    crlfDelay: Infinity,
    completer: (line: string, done: (error: null, result: CompleterResult) => void) =>
      void complete(line).then(
        (result) => done(null, result),
        () => done(null, [[], line]),
      ),
  });
  const lines = terminal[Symbol.asyncIterator]();
  let closed = false;
  terminal.on('close', () => (closed = true));

  function prompt(): void {
    if (!terminal.terminal || closed) return reporter.write(session.prompt);
    reporter.clearProgress();
    terminal.setPrompt(session.prompt);
    terminal.prompt(true);
  }

  function interrupt(): void {
    if (engine.busy) return engine.interrupt();
    session.abandon();
    if (terminal.terminal) for (const name of ['e', 'u']) terminal.write(null, { ctrl: true, name });
    reporter.say('');
    prompt();
  }
  terminal.on('SIGINT', interrupt);
  process.on('SIGINT', interrupt);

  const attempt = (work: Promise<void>): Promise<void> =>
    work.catch(({ message }: Error) => reporter.say(message, 'red'));

  reporter.say(`${BANNER}. End a query with a period; :help lists the commands.`);
  if (path) await attempt(session.load(path));
  while (!session.finished) {
    prompt();
    const { done, value } = await lines.next();
    // A line that was typed ahead leaves the prompt standing before its output.
    if (terminal.terminal && !done) stdout.write('\r\x1b[K');
    // No terminal has echoed the line, so we do, and the output reads as a transcript.
    if (!stdin.isTTY || done) reporter.say(done ? '' : value);
    await attempt(done ? session.end() : session.read(value));
    if (done) break;
  }
  terminal.close();
  stdin.destroy();
  return STATUS.fine;
};
