// The requests of the debugger. One search at a time is paused or debugged.
import type { Picture } from './stop.js';
import type { Location, Position, Range } from '../../project/document.js';
import type { Problem } from '../../project/problem.js';
import type { Target } from '../../project/workspace.js';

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
export interface Stop extends Picture<Location> {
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

export interface DebugMethods {
  /** As `solve`, but stops at the first goal. Without a `stop`, `problems` says why the query cannot run. */
  debug: {
    params: Target & { query: Range | string };
    result: { stop?: Stop; problems: Problem[]; earlier: Problem[] };
  };
  /** There is no `stop` if no search is being debugged or has just been interrupted. */
  step: {
    params: Pick<Target, 'buffers'> & { move: Move; breakpoints?: Breakpoint[]; cursor?: Cursor };
    result: { stop?: Stop };
  };
  /** Of the variable at the cursor, or of that name, in the clause applied to the goal at `depth` or the nearest above. */
  value: {
    params: Pick<Target, 'buffers'> & { variable: Cursor | string; depth?: number };
    result: { text?: string; range?: Range };
  };
}
