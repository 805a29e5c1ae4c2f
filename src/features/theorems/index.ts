// Takes a theorem as a unit: its statement, its clauses and its directives.
import { Views } from '../navigation/index.js';
import type { Handlers, Services } from '../request.js';
import { calls, theoremAt } from './calls.js';
import { moveUp } from './move-up.js';
import type { requests } from './requests.js';

export { type Direction, type FamilyInfo, requests } from './requests.js';

export function handlers({ workspace }: Services): Handlers<typeof requests> {
  const views = new Views();
  return {
    theoremAt: (params) => theoremAt(views.open(workspace.open(params)), params.range),
    calls: (params) => calls(views.open(workspace.open(params)), params.range, params.direction),
    moveUp: (params) => moveUp(views.open(workspace.open(params)), params.range),
  };
}
