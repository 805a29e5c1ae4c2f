// Runs queries, and keeps the one search that is paused.
import { basename } from 'node:path';
import { LimitExceeded } from '../core/interrupt.js';
import { Focus, focusOnText, queryAt } from '../ide/focus.js';
import { dialectOf, itemsOf } from '../project/source.js';
import { Refusal } from '../project/refusal.js';
import type { Context } from '../project/workspace.js';
import type { Item } from '../syntax/tree.js';
import { closingWords } from './layout.js';
import type { Problem, Range, Solution, SolveResult } from './protocol.js';
import type { Uplink } from './uplink.js';

interface Search {
  readonly query: { readonly text: string; next(): Solution | undefined };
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
    solutions: 0,
    blame: (message) => ({ ...location, kind: 'limit', message, parts: [] }),
  };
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
  private paused: Search | undefined;

  constructor(private readonly uplink: Uplink) {}

  solve(openContext: () => Context, query: Range | string, count: number): SolveResult {
    this.stop();
    const context = openContext();
    const focus = typeof query === 'string' ? focusOnText(context, query, true) : queryAt(context, query);
    const earlier = focus.loaded.findings().problems;
    const search = open(focus);
    if (Array.isArray(search)) return { state: 'failed', solutions: 0, problems: search, earlier };
    if (context.settings.chatter >= 1) this.sayWhatIsUsed(focus);
    this.uplink.emit({ type: 'solving', query: search.query.text, dialect: dialectOf(focus.source.kind) });
    this.paused = search;
    return { ...this.more(count), earlier };
  }

  more(count: number): SolveResult {
    const search = this.paused;
    if (!search) throw new Refusal('No search is waiting to go on');
    // An interrupt ends the search.
    this.stop();
    const result = pursue(search, count, (solution) => this.uplink.emit({ type: 'solution', solution }));
    if (result.state === 'paused') this.paused = search;
    return result;
  }

  stop(): boolean {
    const stopped = this.paused !== undefined;
    this.paused = undefined;
    return stopped;
  }

  /** A bare query gets its first solution, and a `%query` as many as it asks for. */
  batch(context: Context, file: string): { problems: Problem[] } {
    const { uplink } = this;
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
      uplink.output(`?- ${search.query.text}\nSolving...\n`);
      const { state, solutions, problems: stopped } = pursue(search, count, ({ text }) => uplink.output(`${text}\n`));
      if (state !== 'failed') uplink.output(`${closingWords(solutions, state === 'exhausted')}\n`);
      problems.push(...stopped);
    }
    return { problems };
  }

  private sayWhatIsUsed({ loaded }: Focus): void {
    const used = loaded.sequence.sources.filter(({ kind }) => kind === 'dynamic' || kind === 'twelf');
    this.uplink.output(`Using: ${used.map(({ document }) => basename(document.file)).join(' ')}\n`);
  }
}
