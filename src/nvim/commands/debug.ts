// :ElfDebug and :ElfBreak, and the debugger that an interrupted search stops in.
import {
  type Breakpoint,
  contextRows,
  type Cursor,
  headline,
  type Move,
  MOVES,
  type Row,
  stepRows,
  type Stop,
} from '../../features/debug/index.js';
import { ROLE_NAMES, type Role } from '../../features/navigation/index.js';
import { identityOf } from '../../project/disk.js';
import { Refusal } from '../../project/refusal.js';
import { counted } from '../../server/problem-text.js';
import type { Location, Problem, Range } from '../../server/protocol.js';
import type { Adapter, CommandContext } from '../command.js';
import { counterexampleOf } from '../counterexample.js';
import type { Destination } from '../editor.js';
import { type Invocation, type Place, bufferOf, signatureOf, sourceOf, textsOf } from '../invocation.js';
import { type CommandOutcome, say } from '../outcome.js';
import { type Subject, subjectOf } from '../preferences.js';
import { itemErrors, logProblems } from '../problems.js';
import { Interrupted, ServerLost } from '../server-process.js';
import type { Search, Session } from '../session.js';
import { typeAtCursor } from './types.js';

/** Unless the stop is late, the cursor `enters` the debugger, or else stays put and gets the debugger's keys. */
interface Opening {
  enters: boolean;
  width: number;
}

declare module '../editor.js' {
  interface Calls {
    /** Says whether the keys work at the cursor. Without `opening`, it leaves a closed debugger closed. */
    'debug.show': [
      { rows: (Row & { where?: Location & { buf?: number } })[]; opening?: Opening; place: Place },
      boolean,
    ];
    'debug.depth': [object, number | undefined];
    'debug.close': [{ place?: Place }, undefined];
    'breakpoints.list': [object, Breakpoint[]];
    'breakpoints.toggle': [Destination & { name: string }, boolean];
    'breakpoints.clear': [object, number];
  }
}

const WIDE = 120;
const SERVER_WATCH_MS = 200;
const SERVER_GONE = 'The debugger has closed, since the server has stopped.';

/** A counterexample's query stands in no file, so its claim is shown in its place. */
const claims = new WeakMap<Session, Location | undefined>();

/** The debugger takes half the screen. On a narrow one, too little would be left beside it, so it takes every column. */
function widthOf({ columns }: Invocation): number {
  return columns < WIDE ? columns : Math.max(Math.floor(columns / 2), 64);
}

function cursorOf(invocation: Invocation): Cursor {
  const { file, range } = signatureOf(invocation);
  return { file, ...range.start };
}

/** Takes the debugger off the screen. Its search is left for the caller to end or replace. */
export async function closeDebugger(session: Session, place?: Place): Promise<void> {
  if (session.search?.isDebugged) session.search = undefined;
  claims.delete(session);
  await session.editor.call('debug.close', { place });
}

export async function quitDebugger({ invocation, server, session }: CommandContext): Promise<CommandOutcome> {
  const { search } = session;
  await closeDebugger(session, invocation.place);
  if (search?.isDebugged && search.server.alive) await server.send('stop', {});
  return say(search?.isDebugged ? 'The debugger has quit.' : 'No query is being debugged.');
}

function closeWithServer(session: Session, search: Search): void {
  const watch = setInterval(() => {
    if (session.search === search && (search.server.alive || session.commands.size > 0)) return;
    clearInterval(watch);
    if (session.search !== search) return;
    closeDebugger(session).catch(() => undefined);
    session.editor.post('message.show', { text: SERVER_GONE, level: 'warning' });
  }, SERVER_WATCH_MS);
}

/** Returns whether the keys work where the cursor is. */
async function show({ invocation, editor, session }: CommandContext, stop: Stop, opening?: Opening): Promise<boolean> {
  const placed = ({ where, ...row }: Row): Row => {
    where ??= row.depth === 0 ? claims.get(session) : undefined;
    return { ...row, ...(where && { where: Object.assign({ buf: bufferOf(invocation, where.file)?.buf }, where) }) };
  };
  const step = stepRows(stop).map(placed);
  const edited = step[0].where ? [] : [{ text: '% Its text has been edited since the search began.' }];
  const rows = [...step, ...edited, ...contextRows(stop).map(placed)];
  return editor.call('debug.show', { rows, opening, place: invocation.place });
}

async function open(context: CommandContext, stop: Stop, enters: boolean): Promise<boolean> {
  const { invocation, session } = context;
  const connected = await session.server.connect(invocation);
  const hasKeys = await show(context, stop, { enters, width: widthOf(invocation) });
  session.search = { server: connected, asks: false, solutions: 0, earlierErrors: 0, isDebugged: true };
  closeWithServer(session, session.search);
  return hasKeys;
}

/** Shows where an interrupt has stopped the search. Returns what to say about that, if the debugger can follow it. */
export async function takeOver(context: CommandContext): Promise<string | undefined> {
  const { invocation, server, session } = context;
  const { stop } = await server.send('step', { move: 'stay', buffers: textsOf(invocation) });
  if (!stop) return void (await closeDebugger(session, invocation.place));
  return (await open(context, stop, false))
    ? 'In the debugger: s steps, c goes on, q quits.'
    : ':ElfStop quits the debugger.';
}

/** The errors are listed only if the text is unchanged, since their positions would mislead otherwise. */
export async function failedQuery(
  { invocation, editor }: CommandContext,
  problems: Problem[],
): Promise<CommandOutcome> {
  const isCurrent = invocation.source && (await editor.call('context.unchanged', invocation.source));
  const verdict = say(`${counted(problems.length, 'error')}: ${problems[0].message}`, 'error');
  return isCurrent ? { ...verdict, list: itemErrors(invocation, problems, true) } : verdict;
}

async function start(
  context: CommandContext,
  subject: Subject,
  query: Range | string,
  claim?: Location,
): Promise<CommandOutcome> {
  const { invocation, server, editor, session } = context;
  const target = server.target(subject, { width: widthOf(invocation) - 4 });
  await editor.call('pane.stop_asking', { place: invocation.place });
  // The request ends any other search, even if it fails.
  session.search = undefined;
  try {
    const { stop, problems, earlier } = await server.send('debug', { ...target, query }, { isLong: true });
    logProblems(invocation, session, [...earlier, ...problems]);
    if (!stop) {
      await closeDebugger(session, invocation.place);
      if (typeof query === 'string') throw new Refusal(`The goal cannot be run: ${problems[0].message}`);
      return await failedQuery(context, problems);
    }
    claims.set(session, claim);
    await open(context, stop, true);
    if (earlier.length > 0 && !claim)
      return say(`Debugging despite ${counted(earlier.length, 'error')} in the files.`, 'warning');
    return say('s steps into, n over, o out; c continues, q quits. :help elf-debug');
  } catch (error) {
    await closeDebugger(session, invocation.place);
    throw error;
  }
}

async function debugged({ invocation, session }: CommandContext): Promise<Search> {
  const { search } = session;
  if (search?.isDebugged && search.server.alive) return search;
  await closeDebugger(session, invocation.place);
  throw new Refusal(search?.isDebugged ? SERVER_GONE : 'No query is being debugged. :ElfDebug starts one.');
}

export async function move(context: CommandContext, move: Move): Promise<CommandOutcome> {
  const { invocation, server, progress, editor, session } = context;
  const search = await debugged(context);
  const cursor = move === 'cursor' ? cursorOf(invocation) : undefined;
  const breakpoints = await editor.call('breakpoints.list', {});
  search.running = { command: server, since: Date.now() };
  progress.set('solving');
  try {
    const { stop } = await server.send(
      'step',
      { move, cursor, breakpoints, buffers: textsOf(invocation) },
      { isLong: true },
    );
    if (!stop) throw new ServerLost('The debugger has closed, since the server has lost its search.');
    await show(context, stop);
    return say(`${headline(stop)}${stop.isBreakpoint ? ', at a breakpoint' : ''}.`);
  } catch (error) {
    if (!(error instanceof Interrupted || error instanceof Refusal)) await closeDebugger(session, invocation.place);
    throw error;
  } finally {
    search.running = undefined;
  }
}

/** Anything that has no value gets its type, as it does without the debugger. */
async function showValue(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server, editor } = context;
  await debugged(context);
  const depth = (await editor.call('debug.depth', {})) ?? undefined;
  const { text, range } = await server.send('value', {
    variable: cursorOf(invocation),
    depth,
    buffers: textsOf(invocation),
  });
  if (text === undefined) return typeAtCursor(context);
  return { float: { lines: [text], range } };
}

async function startOrMove(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, session } = context;
  const { argument } = invocation;
  if (argument === '') return start(context, subjectOf(invocation, session.preferences), signatureOf(invocation).range);
  if (argument === 'counterexample') {
    const { subject, query, pasteAfter } = counterexampleOf(session);
    return start(context, { ...subject, file: pasteAfter.file }, query, pasteAfter);
  }
  if (argument === 'value') return showValue(context);
  if (argument === 'quit') return quitDebugger(context);
  const moves = MOVES.filter((each) => each !== 'stay');
  const chosen = moves.find((each) => each === argument);
  if (!chosen)
    throw new Refusal(`:ElfDebug takes ${moves.join(', ')}, value or quit, not ${JSON.stringify(argument)}.`);
  return move(context, chosen);
}

type Declared = Location & { name: string; role: Role };

async function declarationAtCursor({ invocation, server }: CommandContext): Promise<Declared | undefined> {
  const { line, column } = signatureOf(invocation).range.start;
  const onLine = (await server.ask('symbols', {})).filter(
    ({ extent }) => extent.start.line <= line && line <= extent.end.line,
  );
  const covering = onLine.find(({ extent: { end } }) => end.line > line || end.column > column);
  return covering ?? onLine.at(-1);
}

/** In a query or a directive, the name at the cursor is meant. */
async function breakpointTarget(context: CommandContext): Promise<Declared> {
  const { invocation, server } = context;
  const given = invocation.argument || undefined;
  const declared = given ? undefined : await declarationAtCursor(context);
  if (declared) return declared;
  const { name, role, locations } = await server.ask('definition', {
    range: sourceOf(invocation).range,
    name: given,
  });
  if (locations.length === 0) throw new Refusal(`${name} is not declared.`);
  return { ...locations[0], name, role };
}

async function toggleBreakpoint(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, editor } = context;
  if (invocation.bang) {
    if (invocation.argument) throw new Refusal(':ElfBreak! removes all breakpoints, and takes no name.');
    return say(`Removed ${counted(await editor.call('breakpoints.clear', {}), 'breakpoint')}.`);
  }
  const { name, role, file, start } = await breakpointTarget(context);
  if (role !== 'family' && role !== 'constructor' && role !== 'definition')
    throw new Refusal(`A breakpoint needs a clause or a family, not the ${ROLE_NAMES[role]} ${name}.`);
  const place = { ...start, name, file: identityOf(file), buf: bufferOf(invocation, file)?.buf };
  if (!(await editor.call('breakpoints.toggle', place))) return say(`Removed the breakpoint on ${name}.`);
  const when = { family: 'at each of its goals', constructor: 'when it matches', definition: 'if it is a %clause' };
  return say(`Breakpoint on ${name}: the debugger stops ${when[role]}.`);
}

export const debug: Adapter = { commands: { ElfDebug: startOrMove, ElfBreak: toggleBreakpoint } };
