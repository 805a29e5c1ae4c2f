// Shows what the user has left to reconstruction: implicit arguments, and the types of variables.
import { unasked } from '../../project/workspace.js';
import type { Handlers, Services } from '../request.js';
import { fileHints } from './file-hints.js';
import type { requests } from './requests.js';

export { type Hint, requests } from './requests.js';

export function handlers({ workspace }: Services): Handlers<typeof requests> {
  const hints: Handlers<typeof requests>['hints'] = (params) =>
    fileHints(workspace.open(unasked(params)), params.range);
  return { hints, manyHints: hints };
}
