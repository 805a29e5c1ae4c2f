// :ElfSolve, :ElfMore and :ElfStop.
import { layOutFailure } from '../../features/debug/index.js';
import { Refusal } from '../../project/refusal.js';
import { closingWords, counted, layOutProblem } from '../../server/problem-text.js';
import type { ServerEvent, SolveResult } from '../../server/protocol.js';
import type { Adapter, Command, CommandContext } from '../command.js';
import { drawsDerivations } from '../derivations.js';
import { nameOf, signatureOf } from '../invocation.js';
import { sendsToTop } from '../modes.js';
import { solveCount, verbosity } from '../options.js';
import { type CommandOutcome, say } from '../outcome.js';
import { subjectOf } from '../preferences.js';
import { itemErrors, logProblems } from '../problems.js';
import { Interrupted } from '../server-process.js';
import type { Search } from '../session.js';
import { closeDebugger, failedQuery, move, quitDebugger } from './debug.js';
import { orToTop, sendToTop } from './top.js';

/** :ElfStop lets a running search go on for this long, in case it is about to pause by itself. */
const STOP_PATIENCE_MS = 100;

function write({ session }: CommandContext, text: string): void {
  session.answers.write(text);
  session.log.write(text);
}

function onSolution(context: CommandContext, event: ServerEvent): void {
  const { progress, session } = context;
  const { search } = session;
  if (event.type !== 'solution' || !search) return;
  search.solutions++;
  // In Twelf's style a semicolon already parts the bindings.
  if (search.dialect === 'twelf') write(context, `---------- Solution ${search.solutions} ----------`);
  else if (search.solutions > 1) write(context, ';');
  write(context, event.solution.text);
  progress.set(`solving, ${counted(search.solutions, 'solution')} so far`);
}

const BETWEEN_SOLUTIONS = /^(;|-{10} Solution \d+ -{10})$/;

// The first lines of a long answer are dropped, so the solution at the cursor is counted from the end.
drawsDerivations('answers', ({ server }, { lines, line }) =>
  server.send(
    'answerDerivation',
    { later: lines.slice(line).filter((text) => BETWEEN_SOLUTIONS.test(text)).length },
    { isLong: true },
  ),
);

async function endSearch(context: CommandContext, lastLine: string): Promise<void> {
  const { invocation, editor, session } = context;
  write(context, lastLine);
  session.search = undefined;
  await editor.call('pane.stop_asking', { place: invocation.place });
}

async function reportFailure(context: CommandContext, { problems }: SolveResult): Promise<CommandOutcome> {
  const { invocation, session } = context;
  if (session.search) {
    session.answers.write(
      problems.map((problem) => layOutProblem(problem, (file) => nameOf(invocation, file))).join('\n'),
    );
    await endSearch(context, '% The search has ended.');
  }
  logProblems(invocation, session, problems);
  return failedQuery(context, problems);
}

async function report(context: CommandContext, result: SolveResult): Promise<CommandOutcome> {
  const { invocation, editor, session } = context;
  const { search, answers } = session;
  if (result.state === 'failed' || !search) return reportFailure(context, result);
  const found = counted(result.solutions, 'solution');
  let outcome = `${found}. :ElfMore finds the next.`;
  if (result.state === 'exhausted') {
    if (result.failure)
      write(
        context,
        layOutFailure(result.failure, (file) => nameOf(invocation, file)),
      );
    await endSearch(context, closingWords(result.solutions, true));
    // The explanation may be longer than the window, and it begins with the goal.
    if (result.failure) await answers.flush().then(() => editor.call('pane.rewind', { name: 'answers' }));
    outcome = result.solutions === 0 ? 'No solution.' : `${found}, and no more.`;
  } else if (search.asks) {
    await answers.flush();
    const inAnswers = await editor.call('pane.ask', { place: invocation.place });
    outcome = `${found}. More? ${inAnswers ? '; for the next, <CR> to stop.' : ':ElfMore or :ElfStop.'}`;
  }
  if (search.earlierErrors === 0) return say(outcome, result.solutions === 0 ? 'warning' : 'info');
  return say(`Despite ${counted(search.earlierErrors, 'error')} in the files: ${outcome}`, 'warning');
}

/** However the request ends, the answers say so, and no search is left marked as running. */
async function follow(context: CommandContext, request: Promise<SolveResult>): Promise<SolveResult> {
  const { session } = context;
  try {
    return await request;
  } catch (error) {
    if (session.search?.running) await endSearch(context, error instanceof Interrupted ? 'interrupted' : 'aborted');
    throw error;
  } finally {
    if (session.search) session.search.running = undefined;
  }
}

async function start(context: CommandContext): Promise<CommandOutcome> {
  const { invocation, server, progress, session } = context;
  const count = solveCount(invocation);
  const { file, range } = signatureOf(invocation);
  const target = server.target(
    subjectOf(invocation, session.preferences),
    verbosity(invocation, session.preferences, await server.project()),
  );
  const connected = await session.server.connect(invocation);
  await session.beginLog(invocation, file);
  await closeDebugger(session, invocation.place);
  session.search = undefined;
  let shown: Promise<void> | undefined;
  const onEvent = (event: ServerEvent): void => {
    if (event.type !== 'solving') return onSolution(context, event);
    const running = { command: server, since: Date.now() };
    session.search = {
      server: connected,
      dialect: event.dialect,
      asks: count === 0,
      solutions: 0,
      earlierErrors: 0,
      running,
    };
    session.answers.clear();
    write(context, `?- ${event.query.trim().replace(/\.?$/, '.').replaceAll('\n', '\n   ')}\nSolving...`);
    progress.set('solving');
    shown = session.answers.show().catch(() => undefined);
  };
  const params = { ...target, query: range, count: count || 1, explain: true };
  const result = await follow(context, server.send('solve', params, { onEvent, isLong: true }));
  await shown;
  const earlier = result.earlier ?? [];
  logProblems(invocation, session, earlier);
  const search = session.search as Search | undefined;
  if (search && earlier.length > 0) {
    search.earlierErrors = earlier.length;
    session.answers.write(`% The files before this query have ${counted(earlier.length, 'error')}: :ElfCheckConfig`);
  }
  // A query that runs has no errors, so those of an earlier query leave the quickfix list.
  const list = result.state === 'failed' ? undefined : itemErrors(invocation, [], false);
  return { list, ...(await report(context, result)) };
}

/** A search ends with the server that holds it. */
function pausedSearch({ session }: CommandContext): Search | undefined {
  return session.search?.server.alive ? session.search : undefined;
}

async function more(context: CommandContext): Promise<CommandOutcome> {
  const { server, progress, session } = context;
  const search = pausedSearch(context);
  if (!search) throw new Refusal('No search is waiting. :ElfSolve starts one.');
  if (search.isDebugged) return move(context, 'continue');
  await session.answers.show();
  search.running = { command: server, since: Date.now() };
  progress.set('solving');
  const request = server.send('more', { count: 1 }, { onEvent: (event) => onSolution(context, event), isLong: true });
  return report(context, await follow(context, request));
}

function stop(context: CommandContext): Command {
  const { invocation, server, editor, session } = context;
  let interrupted = false;
  const watch = setInterval(() => {
    const running = session.search?.running;
    if (interrupted || !running || Date.now() - running.since < STOP_PATIENCE_MS) return;
    interrupted = running.command.interrupted = true;
    void session.server.interrupt();
  }, 10);
  return async () => {
    clearInterval(watch);
    if (session.search?.isDebugged) return quitDebugger(context);
    await closeDebugger(session, invocation.place);
    if (sendsToTop(context)) return sendToTop(context, 'stop');
    if (pausedSearch(context)) {
      await server.send('stop', {});
      await endSearch(context, 'yes');
    } else if (!interrupted) {
      await editor.call('pane.stop_asking', { place: invocation.place });
      return say('No search is waiting.');
    }
    return say('The search has ended.');
  };
}

export const solve: Adapter = {
  commands: { ElfSolve: orToTop('solve', start), ElfMore: orToTop('more', more) },
  interrupting: { ElfStop: stop },
};
