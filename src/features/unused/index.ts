// Finds the premises, clauses and lemmas that a development can do without. No verdict depends on any of it.
import { unasked } from '../../project/workspace.js';
import type { Handlers, Services } from '../request.js';
import type { requests } from './requests.js';
import { allUnused, removeUnused, unusedParts } from './unused.js';

export { requests, type Unused } from './requests.js';

export function handlers({ workspace, monitor }: Services): Handlers<typeof requests> {
  const poll = (): void => monitor.poll();
  return {
    unused: (params) => allUnused(workspace.open(params), poll, params.upToFile === true),
    unusedParts: (params) => unusedParts(workspace.open(unasked(params)), poll, params.shown),
    removeUnused: (params) => removeUnused(workspace.open(params), poll, params.range),
  };
}
