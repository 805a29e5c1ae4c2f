// The requests of the debugger. One search at a time is paused or debugged.
import type { Location, Position, Range } from '../../project/document.js';
import type { Problem } from '../../project/problem.js';
import type { Target } from '../../project/workspace.js';
import { request } from '../request.js';
import { isInteger, isPath, isQuery, isString, listOf, oneOf, optional, record, TARGET } from '../shapes.js';
import type { SearchState } from './stop.js';

/** `stay` takes no step. After an interrupt, it finds out where the search has stopped. */
export const MOVES = ['into', 'over', 'out', 'continue', 'cursor', 'back', 'stay'] as const;
export type Move = (typeof MOVES)[number];

/** On every family and clause of that name, or only on the one declared at that line. */
export interface Breakpoint {
  name: string;
  file?: string;
  line?: number;
}

/** Places are in the files' present text. A clause that has been edited since the search began has none. */
export interface Stop extends SearchState<Location> {
  /** Counts the steps from 1. */
  step: number;
  solutions: number;
  isBreakpoint?: boolean;
  /** Something about how the search came to be here. */
  note?: string;
}

export interface Cursor extends Position {
  file: string;
}

/** Without a `stop`, `problems` says why the query cannot run. */
export interface DebugResult {
  stop?: Stop;
  problems: Problem[];
  earlier: Problem[];
}

export interface StepParams extends Pick<Target, 'buffers'> {
  move: Move;
  breakpoints?: Breakpoint[];
  cursor?: Cursor;
}

export interface ValueParams extends Pick<Target, 'buffers'> {
  variable: Cursor | string;
  depth?: number;
}

export interface Value {
  text?: string;
  range?: Range;
}

const isCursor = record({ file: isPath, line: isInteger, column: isInteger });

export const requests = {
  /** Starts a search as `solve` does, but stops at its first goal. */
  debug: request<Target & { query: Range | string }, DebugResult>('in-order', { ...TARGET, query: isQuery }),
  /** There is no `stop` unless a search is being debugged or has just been interrupted. */
  step: request<StepParams, { stop?: Stop }>('in-order', {
    buffers: TARGET.buffers,
    move: oneOf(...MOVES),
    breakpoints: optional(listOf(record({ name: isString, file: optional(isPath), line: optional(isInteger) }))),
    cursor: optional(isCursor),
  }),
  /** Looks the variable up in the clause that is applied to the goal at `depth`, or in the nearest one above. */
  value: request<ValueParams, Value>('in-order', {
    buffers: TARGET.buffers,
    variable: (value) => isString(value) || isCursor(value),
    depth: optional(isInteger),
  }),
};
