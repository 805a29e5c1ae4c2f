// Follows a search step by step, forwards and backwards.
import type { Range } from '../../project/document.js';
import type { Context } from '../../project/workspace.js';
import type { Handlers, Services } from '../request.js';
import type { Debugger } from './debugger.js';
import type { DebugResult, requests } from './requests.js';

export { Debugger } from './debugger.js';
export { contextRows, headline, layOutFailure, placeOf, type Row, stepRows, variableRows } from './stop-text.js';
export { type Breakpoint, type Cursor, type DebugResult, type Move, MOVES, requests, type Stop } from './requests.js';
export { constantOf } from './sites.js';

/** The feature `solve` holds the one search of a worker, so it lists these requests among its own. */
interface SearchHolder {
  readonly debugger: Debugger | undefined;
  debug(openContext: () => Context, query: Range | string): DebugResult;
}

export function handlers({ workspace }: Services, search: SearchHolder): Handlers<typeof requests> {
  return {
    debug: (params) => search.debug(() => workspace.open(params), params.query),
    step: (params) => ({ stop: search.debugger?.move(params, workspace.files(params.buffers)) }),
    value: (params) => search.debugger?.value(params, workspace.files(params.buffers)) ?? {},
  };
}
