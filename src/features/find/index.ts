// Finds theorems and rules by what they state.
import type { Handlers, Services } from '../request.js';
import { find } from './find.js';
import type { requests } from './requests.js';

export { describeMatch } from './requests.js';
export { requests } from './requests.js';

export function handlers({ workspace }: Services): Handlers<typeof requests> {
  return { find: (params) => find(workspace.open(params), params.patterns, params.range) };
}
