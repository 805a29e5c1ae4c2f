import type { Dialect } from '../../lf/provenance.js';
import type { Range } from '../../project/document.js';
import type { Problem } from '../../project/problem.js';
import type { Target } from '../../project/workspace.js';
import * as debug from '../debug/index.js';
import type { Drawing } from '../render/index.js';
import { request } from '../request.js';
import { isFlag, isInteger, isPath, isQuery, TARGET } from '../shapes.js';

export interface Solution {
  bindings: { name: string; value: string }[];
  constraints: string[];
  /** The solution laid out in the dialect's style. */
  text: string;
}

export interface SolveResult {
  /** `paused` keeps the search for `more` or `stop`. `failed` means that `problems` says why it could not run or go on. */
  state: 'paused' | 'exhausted' | 'failed';
  /** Solutions since the search began. */
  solutions: number;
  problems: Problem[];
  /** From `solve`: the errors in what was loaded before the query. The search runs despite them. */
  earlier?: Problem[];
  /** With `explain`, if there is no solution: the deepest goal that failed. */
  failure?: debug.Stop | 'too-long';
}

export type SolveEvent =
  /** The query has been read and its search begins. */
  { type: 'solving'; query: string; dialect: Dialect } | { type: 'solution'; solution: Solution };

export interface SolveParams extends Target {
  query: Range | string;
  /** How many solutions to find, or -1 for all. */
  count: number;
  explain?: boolean;
}

/** The words that end an answer, after that many solutions. */
export function closingWords(solutions: number, exhausted: boolean): string {
  return !exhausted ? 'yes' : solutions > 0 ? 'no more solutions' : 'no';
}

export const requests = {
  /** Solves the query at the cursor, or one that is given as text. A new search replaces a paused one. */
  solve: request<SolveParams, SolveResult>('in-order', {
    ...TARGET,
    query: isQuery,
    count: isInteger,
    explain: isFlag,
  }),
  /** Solves each query in the file `queries`, at the end of the target. The answers are `output` events. */
  batch: request<Target & { queries: string }, { problems: Problem[] }>('in-order', { ...TARGET, queries: isPath }),
  /** Goes on with the paused search. */
  more: request<{ count: number }, SolveResult>('in-order', { count: isInteger }),
  /** Draws a solution of the last search: the one that has `later` solutions after it. */
  answerDerivation: request<{ later: number }, Drawing>('in-order', { later: isInteger }),
  /** Ends the search that is paused or being debugged. */
  stop: request<Record<string, never>, { stopped: boolean }>('in-order', {}),
  ...debug.requests,
};
