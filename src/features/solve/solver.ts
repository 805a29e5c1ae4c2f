// Runs queries, and keeps the one search that is paused or being debugged.
import { basename } from 'node:path';
import type { OpenQuery } from '../../check/checker.js';
import { Interrupt, LimitExceeded } from '../../lf/interrupt.js';
import type { Range } from '../../project/document.js';
import type { Problem } from '../../project/problem.js';
import { Focus, focusOnText, queryAt } from '../../project/focus.js';
import { dialectOf, itemsOf } from '../../project/source.js';
import { Refusal } from '../../project/refusal.js';
import type { Context } from '../../project/workspace.js';
import type { Item } from '../../syntax/tree.js';
import { Debugger, type DebugResult } from '../debug/index.js';
import { type Drawing, solutionsOf } from '../render/index.js';
import type { Services } from '../request.js';
import { closingWords, type Solution, type SolveEvent, type SolveParams, type SolveResult } from './requests.js';

interface Search {
  readonly query: OpenQuery;
  /** A new debugger for the same query. A tabled search has none. */
  debugger(): Debugger | undefined;
  /** Blames the query for what ended the search. */
  blame(message: string): Problem;
  solutions: number;
}

function isQuery({ declaration: { tag } }: Item): boolean {
  return tag === 'goal' || tag === 'query' || tag === 'querytabled' || tag === 'solve';
}

function open(focus: Focus): Search | Problem[] {
  const { item, source } = focus;
  if (item.declaration.tag === 'malformed') return focus.place([item.declaration.error]);
  if (!isQuery(item)) throw new Refusal('This is a directive, not a query');
  const opened = focus.run((checker, origin) => checker.openQuery(item, origin));
  if (!('query' in opened)) return focus.place(opened.diagnostics);
  const location = source.document.locate(item);
  return {
    query: opened.query,
    debugger: () => opened.query.rerun && new Debugger(opened.query.rerun, source, item),
    solutions: 0,
    blame: (message) => ({ ...location, kind: 'limit', message, parts: [] }),
  };
}

function focusOn(context: Context, query: Range | string): Focus {
  return typeof query === 'string' ? focusOnText(context, query, true) : queryAt(context, query);
}

function pursue(search: Search, count: number, found: (solution: Solution) => void): SolveResult {
  try {
    for (let left = count < 0 ? Infinity : Math.max(count, 1); left > 0; left--) {
      const solution = search.query.next();
      if (!solution) return { state: 'exhausted', solutions: search.solutions, problems: [] };
      search.solutions++;
      found(solution);
    }
    return { state: 'paused', solutions: search.solutions, problems: [] };
  } catch (error) {
    if (!(error instanceof LimitExceeded)) throw error;
    return { state: 'failed', solutions: search.solutions, problems: [search.blame(error.message)] };
  }
}

export class Solver {
  /** Also that of a search which has been interrupted, or has met the limit of memory. */
  debugger: Debugger | undefined;
  private paused: Search | undefined;
  /** The answers of the last search stay on show after it has ended, so their derivations can still be asked for. */
  private answered: { solutions: number; draw: (number: number) => Drawing } | undefined;

  constructor(private readonly monitor: Services<SolveEvent>['monitor']) {}

  solve(openContext: () => Context, { query, count, explain }: SolveParams): SolveResult {
    this.stop();
    const context = openContext();
    const focus = focusOn(context, query);
    const earlier = focus.loaded.earlyFindings().problems;
    const search = open(focus);
    if (Array.isArray(search)) return { state: 'failed', solutions: 0, problems: search, earlier };
    if (context.settings.chatter >= 1) this.sayWhatIsUsed(focus);
    this.monitor.emit({ type: 'solving', query: search.query.text, dialect: dialectOf(focus.source.kind) });
    this.paused = search;
    this.answered = { solutions: 0, draw: solutionsOf(focus, () => this.monitor.poll()) };
    const result = { ...this.more(count), earlier };
    const hasNone = result.state === 'exhausted' && result.solutions === 0;
    return explain && hasNone ? { ...result, failure: this.explain(search, context) } : result;
  }

  debug(openContext: () => Context, query: Range | string): DebugResult {
    this.stop();
    const context = openContext();
    const focus = focusOn(context, query);
    const earlier = focus.loaded.earlyFindings().problems;
    const search = open(focus);
    if (Array.isArray(search)) return { problems: search, earlier };
    const started = search.debugger();
    if (!started) throw new Refusal('The debugger does not follow a tabled search');
    const stop = started.move({ move: 'stay' }, context.files);
    this.debugger = started;
    return { stop, problems: [], earlier };
  }

  more(count: number): SolveResult {
    const search = this.paused;
    if (!search) throw new Refusal('No search is waiting to go on');
    this.stop();
    let result: SolveResult | undefined;
    try {
      return (result = pursue(search, count, (solution) => this.monitor.emit({ type: 'solution', solution })));
    } finally {
      if (this.answered) this.answered.solutions = search.solutions;
      if (result?.state === 'paused') this.paused = search;
      else if (result?.state !== 'exhausted') this.debugger = search.debugger()?.takeOver(search.query.calls());
    }
  }

  /** Draws the solution that has `later` solutions after it. */
  derivation(later: number): Drawing {
    const { answered } = this;
    if (!answered) throw new Refusal('The search for these answers is gone. Solve the query again');
    if (answered.solutions === 0) throw new Refusal('There is no solution to draw');
    return answered.draw(Math.max(answered.solutions - Math.max(later, 0), 1));
  }

  stop(): boolean {
    const stopped = (this.paused ?? this.debugger) !== undefined;
    this.paused = this.debugger = undefined;
    return stopped;
  }

  /** A bare query gets its first solution, and a `%query` as many as it asks for. */
  batch(context: Context, file: string): { problems: Problem[] } {
    const { monitor } = this;
    const document = context.files.read(file);
    const source = { document, kind: context.project.dialect === 'elf' ? 'query' : 'twelf' } as const;
    const loaded = context.loadSignature();
    const problems: Problem[] = [];
    for (const item of itemsOf(source, 0, true)) {
      const focus = new Focus(loaded, source, item);
      const { declaration } = item;
      const notQuery = { kind: 'query', span: item, message: 'Only queries are run in batch', parts: [] } as const;
      const search = isQuery(item) || declaration.tag === 'malformed' ? open(focus) : focus.place([notQuery]);
      if (Array.isArray(search)) {
        problems.push(...search);
        continue;
      }
      const count = 'limit' in declaration ? declaration.limit : 1;
      if (count === 0) continue;
      monitor.output(`?- ${search.query.text}\nSolving...\n`);
      const { state, solutions, problems: stopped } = pursue(search, count, ({ text }) => monitor.output(`${text}\n`));
      if (state !== 'failed') monitor.output(`${closingWords(solutions, state === 'exhausted')}\n`);
      problems.push(...stopped);
    }
    return { problems };
  }

  /** The verdict stands, whatever happens to its explanation. */
  private explain(search: Search, { files }: Context): SolveResult['failure'] {
    const again = search.debugger();
    try {
      return again && (again.explain(search.query.calls(), files) ?? 'too-long');
    } catch (error) {
      if (error instanceof Interrupt || error instanceof LimitExceeded) return 'too-long';
      throw error;
    }
  }

  private sayWhatIsUsed({ loaded }: Focus): void {
    const used = loaded.sequence.sources.filter(({ kind }) => kind === 'dynamic' || kind === 'twelf');
    this.monitor.output(`Using: ${used.map(({ document }) => basename(document.file)).join(' ')}\n`);
  }
}
