// :ElfSolve, :ElfMore and :ElfStop.
import { Refusal } from '../../project/refusal.js';
import { layOutFailure } from '../../features/debug/index.js';
import { closingWords, counted, layOutProblem } from '../../server/layout.js';
import type { ServerEvent, SolveResult } from '../../server/protocol.js';
import { listItemProblems, logProblems } from '../problems.js';
import type { Run } from '../requests.js';
import { Interrupted } from '../server-process.js';
import type { Search } from '../session.js';
import { closeDebugger, move, quitDebugger } from './debug.js';
import type { InTurn } from './index.js';
import { sendsToTop, sendToTop } from './top.js';
import { solveCount, verbosity } from '../options.js';

/** How long :ElfStop lets a running search go on, in case it is about to pause by itself. */
const STOP_PATIENCE_MS = 100;

function write(run: Run, text: string): void {
  run.session.answers.write(text);
  run.session.log.write(text);
}

function onSolution(run: Run, event: ServerEvent): void {
  const { search } = run.session;
  if (event.type !== 'solution' || !search) return;
  search.solutions++;
  // In Twelf's style a semicolon already parts the bindings.
  if (search.dialect === 'twelf') write(run, `---------- Solution ${search.solutions} ----------`);
  else if (search.solutions > 1) write(run, ';');
  write(run, event.solution.text);
  run.activity.set(`solving, ${counted(search.solutions, 'solution')} so far`);
}

async function endSearch(run: Run, lastLine: string): Promise<void> {
  write(run, lastLine);
  run.session.search = undefined;
  await run.editor.call('pane.stop_asking', { place: run.place });
}

async function reportFailure(run: Run, { problems }: SolveResult): Promise<void> {
  if (run.session.search) {
    run.session.answers.write(problems.map((problem) => layOutProblem(problem, run.nameOf)).join('\n'));
    await endSearch(run, '% The search has ended.');
  }
  logProblems(run, problems);
  // Positions in a text that has since been edited would mislead.
  const { source } = run.invocation;
  if (source && (await run.editor.call('context.unchanged', source))) await listItemProblems(run, problems, true);
  await run.say(`${counted(problems.length, 'error')}: ${problems[0].message}`, 'error');
}

async function report(run: Run, result: SolveResult): Promise<void> {
  const { search, answers } = run.session;
  if (result.state === 'failed' || !search) return reportFailure(run, result);
  const found = counted(result.solutions, 'solution');
  let outcome = `${found}. :ElfMore finds the next.`;
  if (result.state === 'exhausted') {
    if (result.failure) write(run, layOutFailure(result.failure, run.nameOf));
    await endSearch(run, closingWords(result.solutions, true));
    // The explanation may be longer than the window, and it begins with the goal.
    if (result.failure) await answers.flush().then(() => run.editor.call('pane.rewind', { name: 'answers' }));
    outcome = result.solutions === 0 ? 'No solution.' : `${found}, and no more.`;
  } else if (search.asks) {
    await answers.flush();
    const inAnswers = await run.editor.call('pane.ask', { place: run.invocation.place });
    outcome = `${found}. More? ${inAnswers ? '; for the next, <CR> to stop.' : ':ElfMore or :ElfStop.'}`;
  }
  if (search.earlierErrors === 0) return run.say(outcome, result.solutions === 0 ? 'warning' : 'info');
  await run.say(`Despite ${counted(search.earlierErrors, 'error')} in the files: ${outcome}`, 'warning');
}

/** However the request ends, the answers say so, and no search is left marked as running. */
async function follow(run: Run, request: Promise<SolveResult>): Promise<SolveResult> {
  try {
    return await request;
  } catch (error) {
    if (run.session.search?.running) await endSearch(run, error instanceof Interrupted ? 'interrupted' : 'aborted');
    throw error;
  } finally {
    if (run.session.search) run.session.search.running = undefined;
  }
}

export async function solve(run: Run): Promise<void> {
  const { session } = run;
  const count = solveCount(run);
  const { file, range } = run.signature;
  const target = run.target(run.subject, verbosity(run, await run.project()));
  const server = await session.server.connect(run.invocation);
  await run.beginLog(file);
  await closeDebugger(session, run.place);
  session.search = undefined;
  let shown: Promise<void> | undefined;
  const onEvent = (event: ServerEvent): void => {
    if (event.type !== 'solving') return onSolution(run, event);
    const running = { run, since: Date.now() };
    session.search = { server, dialect: event.dialect, asks: count === 0, solutions: 0, earlierErrors: 0, running };
    session.answers.clear();
    write(run, `?- ${event.query.trim().replace(/\.?$/, '.').replaceAll('\n', '\n   ')}\nSolving...`);
    run.activity.set('solving');
    shown = session.answers.show().catch(() => undefined);
  };
  const params = { ...target, query: range, count: count || 1, explain: true };
  const result = await follow(run, run.ask('solve', params, onEvent));
  await shown;
  if (result.state !== 'failed') await listItemProblems(run, [], false);
  const earlier = result.earlier ?? [];
  logProblems(run, earlier);
  const search = session.search as Search | undefined;
  if (search && earlier.length > 0) {
    search.earlierErrors = earlier.length;
    session.answers.write(`% The files before this query have ${counted(earlier.length, 'error')}: :ElfCheckConfig`);
  }
  await report(run, result);
}

/** A search ends with the server that holds it. */
function pausedSearch({ session }: Run): Search | undefined {
  return session.search?.server.alive ? session.search : undefined;
}

export async function more(run: Run): Promise<void> {
  const search = pausedSearch(run);
  if (!search) throw new Refusal('No search is waiting. :ElfSolve starts one.');
  if (search.isDebugged) return move(run, 'continue');
  await run.session.answers.show();
  search.running = { run, since: Date.now() };
  run.activity.set('solving');
  const request = run.ask('more', { count: 1 }, (event) => onSolution(run, event));
  await report(run, await follow(run, request));
}

export async function stop(run: Run, inTurn: InTurn): Promise<void> {
  const { session } = run;
  let interrupted = false;
  const watch = setInterval(() => {
    const running = session.search?.running;
    if (interrupted || !running || Date.now() - running.since < STOP_PATIENCE_MS) return;
    interrupted = running.run.interrupted = true;
    void session.server.interrupt();
  }, 10);
  await inTurn(async () => {
    clearInterval(watch);
    if (session.search?.isDebugged) return quitDebugger(run);
    await closeDebugger(session, run.place);
    if (sendsToTop(run)) return sendToTop(run, 'stop');
    if (pausedSearch(run)) {
      await run.ask('stop', {});
      await endSearch(run, 'yes');
    } else if (!interrupted) {
      await run.editor.call('pane.stop_asking', { place: run.place });
      return run.say('No search is waiting.');
    }
    await run.say('The search has ended.');
  });
}
