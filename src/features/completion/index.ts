// Proposes what to write at a place, by its type or by the start of a name.
import type { Handlers, Services } from '../request.js';
import { completions } from './completions.js';
import { names } from './names.js';
import type { requests } from './requests.js';

export { type Completion, completions } from './completions.js';
export { requests } from './requests.js';

export function handlers({ workspace }: Services): Handlers<typeof requests> {
  return {
    completions: (params) => completions(workspace.open(params), params.range, params.query),
    names: (params) => names(workspace.open(params), params.prefix),
  };
}
