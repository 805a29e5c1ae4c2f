// Adds, removes or moves an explicit argument of a constant, in all the files of its project.
import { unasked } from '../../project/workspace.js';
import { Views } from '../navigation/index.js';
import type { Handlers, Services } from '../request.js';
import { rearrange } from './rearrange.js';
import type { requests } from './requests.js';

export type { ArgumentChange } from './change.js';
export { requests } from './requests.js';

export function handlers({ workspace }: Services): Handlers<typeof requests> {
  const views = new Views();
  return {
    // With the budget of a live check, a query that the change makes endless still ends.
    changeArgument: (params) => rearrange(views.open(workspace.open(unasked(params))), params.range, params.change),
  };
}
