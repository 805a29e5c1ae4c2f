// The commands that start, stop and adjust the server.
import type { Run } from '../requests.js';
import { checkAndReport } from './checking.js';
import { closeDebugger, takeOver } from './debug.js';
import type { InTurn } from './index.js';
import { sendsToTop, sendToTop } from './top.js';
import { chatterArgument, traceArgument } from '../options.js';

/** Marks the other commands, so that none of them sends a further request. Returns whether there were any. */
function abandonOthers(run: Run): boolean {
  const others = [...run.session.runs].filter((other) => other !== run);
  for (const other of others) other.interrupted = true;
  return others.length > 0;
}

async function announce(run: Run, text: string): Promise<void> {
  run.session.log.write(`% ${text}`);
  await run.say(text);
}

export async function start(run: Run): Promise<void> {
  const { name, source } = run.invocation;
  if (name === 'ElfServer' && source && !source.isOtherRevision) run.used = run.subject;
  const running = run.session.server.running;
  if (running?.pid !== undefined) return run.say(`The server is already running, as process ${running.pid}.`);
  // Any answer shows that it is up.
  await run.ask('stop', {});
  const { pid } = await run.session.server.connect(run.invocation);
  await announce(run, `The server has started, as process ${pid}.`);
}

export async function display(run: Run): Promise<void> {
  await run.session.log.flush();
  await run.session.log.show();
}

export async function interrupt(run: Run, inTurn: InTurn): Promise<void> {
  const wasBusy = abandonOthers(run);
  const { search } = run.session;
  const stopsSearch = search?.running !== undefined || (wasBusy && search?.isDebugged);
  const listened = run.session.server.interrupt();
  await inTurn(async () => {
    if (!(await listened)) {
      await closeDebugger(run.session, run.place);
      await announce(run, 'The server ignored the interrupt and was killed. The next command starts another.');
    } else if (wasBusy) await announce(run, `Interrupted. ${(stopsSearch && (await takeOver(run))) || ''}`.trim());
    else if (sendsToTop(run)) await sendToTop(run, 'interrupt');
    else await run.say('Nothing is running.');
  });
}

export async function quit(run: Run, inTurn: InTurn): Promise<void> {
  const { server } = run.session;
  const wasRunning = server.running !== undefined;
  abandonOthers(run);
  server.quit();
  await inTurn(async () => {
    await run.editor.call('pane.stop_asking', { place: run.place });
    await closeDebugger(run.session, run.place);
    await (wasRunning ? announce(run, 'The server has quit.') : run.say('The server is not running.'));
  });
}

export async function restart(run: Run, inTurn: InTurn): Promise<void> {
  abandonOthers(run);
  run.session.server.quit();
  await inTurn(async () => {
    await run.editor.call('pane.stop_asking', { place: run.place });
    await closeDebugger(run.session, run.place);
    await start(run);
    const { last } = run.session.memory;
    if (last) await checkAndReport(run, last, await run.project(last));
  });
}

export async function setChatter(run: Run): Promise<void> {
  run.session.memory.chatter = chatterArgument(run);
  await announce(run, `Chatter is ${run.session.memory.chatter}.`);
}

export async function setTrace(run: Run): Promise<void> {
  const level = (run.session.memory.trace = traceArgument(run));
  await announce(
    run,
    level === 0 ? 'Tracing is off.' : `The trace level is ${level}. :ElfServerDisplay shows the trace.`,
  );
}
