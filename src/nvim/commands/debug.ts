// :ElfDebug, and the debugger that an interrupted search stops in.
import { Refusal } from '../../project/refusal.js';
import {
  contextRows,
  type Cursor,
  headline,
  type Move,
  MOVES,
  type Row,
  stepRows,
  type Stop,
} from '../../features/debug/index.js';
import { counted } from '../../server/layout.js';
import type { Target } from '../../server/protocol.js';
import type { Opening } from '../debug-calls.js';
import type { Place } from '../invocation.js';
import { listItemProblems, logProblems } from '../problems.js';
import type { Run } from '../requests.js';
import { Interrupted, ServerLost } from '../server-process.js';
import type { Search, Session } from '../session.js';
import { typeAtCursor } from './types.js';

const SERVER_WATCH_MS = 200;
const SERVER_GONE = 'The debugger has closed, since the server has stopped.';

/** Half the screen, or on a narrow one most of it. */
function widthOf({ invocation: { columns } }: Run): number {
  return Math.max(Math.floor(columns / 2), Math.min(columns - 20, 64));
}

function buffersOf(run: Run): Target['buffers'] {
  return run.buffers.flatMap(({ file, text }) => (text === undefined ? [] : [{ file, text }]));
}

function cursorOf({ signature: { file, range } }: Run): Cursor {
  return { file, ...range.start };
}

/** Takes the debugger off the screen. Its search is left for the caller to end or replace. */
export async function closeDebugger(session: Session, place?: Place): Promise<void> {
  if (session.search?.isDebugged) session.search = undefined;
  await session.editor.call('debug.close', { place });
}

export async function quitDebugger(run: Run): Promise<void> {
  const { search } = run.session;
  await closeDebugger(run.session, run.place);
  if (search?.isDebugged && search.server.alive) await run.ask('stop', {});
  await run.say(search?.isDebugged ? 'The debugger has quit.' : 'No query is being debugged.');
}

function closeWithServer(session: Session, search: Search): void {
  const watch = setInterval(() => {
    if (session.search === search && (search.server.alive || session.runs.size > 0)) return;
    clearInterval(watch);
    if (session.search !== search) return;
    closeDebugger(session).catch(() => undefined);
    session.editor.post('message.show', { text: SERVER_GONE, level: 'warning' });
  }, SERVER_WATCH_MS);
}

/** Returns whether the keys work where the cursor is. */
async function show(run: Run, stop: Stop, opening?: Opening): Promise<boolean> {
  const edited = stop.where ? [] : [{ text: '% Its text has been edited since the search began.' }];
  const withBuffer = ({ where, ...row }: Row): Row => ({
    ...row,
    ...(where && { where: Object.assign({ buf: run.bufferOf(where.file)?.buf }, where) }),
  });
  const rows = [...stepRows(stop), ...edited, ...contextRows(stop)].map(withBuffer);
  return run.editor.call('debug.show', { rows, opening, place: run.place });
}

async function open(run: Run, stop: Stop, enters: boolean): Promise<boolean> {
  const { session, invocation } = run;
  const server = await session.server.connect(invocation);
  const hasKeys = await show(run, stop, { enters, width: widthOf(run) });
  session.search = { server, asks: false, solutions: 0, earlierErrors: 0, isDebugged: true };
  closeWithServer(session, session.search);
  return hasKeys;
}

/** Shows where an interrupt has stopped the search. Returns what to say about that, if the debugger can follow it. */
export async function takeOver(run: Run): Promise<string | undefined> {
  const { stop } = await run.ask('step', { move: 'stay', buffers: buffersOf(run) });
  if (!stop) return void (await closeDebugger(run.session, run.place));
  return (await open(run, stop, false))
    ? 'In the debugger: s steps, c goes on, q quits.'
    : ':ElfStop quits the debugger.';
}

async function start(run: Run): Promise<void> {
  const { session } = run;
  const target = run.target(run.subject, { width: widthOf(run) - 4 });
  const query = run.signature.range;
  await run.editor.call('pane.stop_asking', { place: run.place });
  // The request ends any other search, even if it fails.
  session.search = undefined;
  try {
    const { stop, problems, earlier } = await run.ask('debug', { ...target, query });
    logProblems(run, [...earlier, ...problems]);
    if (!stop) {
      await closeDebugger(session, run.place);
      if (await run.editor.call('context.unchanged', run.source)) await listItemProblems(run, problems, true);
      return await run.say(`${counted(problems.length, 'error')}: ${problems[0].message}`, 'error');
    }
    await open(run, stop, true);
    if (earlier.length > 0)
      await run.say(`Debugging despite ${counted(earlier.length, 'error')} in the files.`, 'warning');
    else await run.say('s steps into, n over, o out; c continues, q quits. :help elf-debug');
  } catch (error) {
    await closeDebugger(session, run.place);
    throw error;
  }
}

async function debugged(run: Run): Promise<Search> {
  const { session } = run;
  const { search } = session;
  if (search?.isDebugged && search.server.alive) return search;
  await closeDebugger(session, run.place);
  throw new Refusal(search?.isDebugged ? SERVER_GONE : 'No query is being debugged. :ElfDebug starts one.');
}

export async function move(run: Run, move: Move): Promise<void> {
  const { session } = run;
  const search = await debugged(run);
  const cursor = move === 'cursor' ? cursorOf(run) : undefined;
  const breakpoints = await run.editor.call('breakpoints.list', {});
  search.running = { run, since: Date.now() };
  run.activity.set('solving');
  try {
    const { stop } = await run.ask('step', { move, cursor, breakpoints, buffers: buffersOf(run) });
    if (!stop) throw new ServerLost('The debugger has closed, since the server has lost its search.');
    await show(run, stop);
    await run.say(`${headline(stop)}${stop.isBreakpoint ? ', at a breakpoint' : ''}.`);
  } catch (error) {
    if (!(error instanceof Interrupted || error instanceof Refusal)) await closeDebugger(session, run.place);
    throw error;
  } finally {
    search.running = undefined;
  }
}

/** Anything that has no value gets its type, as elsewhere. */
async function showValue(run: Run): Promise<void> {
  await debugged(run);
  const depth = (await run.editor.call('debug.depth', {})) ?? undefined;
  const { text, range } = await run.ask('value', { variable: cursorOf(run), depth, buffers: buffersOf(run) });
  if (text === undefined) await typeAtCursor(run);
  else await run.showFloat([text], { range });
}

export async function debug(run: Run): Promise<void> {
  const { argument } = run;
  if (argument === '') return start(run);
  if (argument === 'value') return showValue(run);
  if (argument === 'quit') return quitDebugger(run);
  const moves = MOVES.filter((each) => each !== 'stay');
  const chosen = moves.find((each) => each === argument);
  if (!chosen)
    throw new Refusal(`:ElfDebug takes ${moves.join(', ')}, value or quit, not ${JSON.stringify(argument)}.`);
  return move(run, chosen);
}
