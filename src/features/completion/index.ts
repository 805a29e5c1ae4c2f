// Proposes what to write at a place, by its type or by the start of a name.
import { unasked } from '../../project/workspace.js';
import type { Handlers, Services } from '../request.js';
import { callAt } from './call.js';
import { completions } from './completions.js';
import type { requests } from './requests.js';
import { names, suggestions } from './suggestions.js';

export { type Completion, completions } from './completions.js';
export { requests, type Suggestion } from './requests.js';

export function handlers({ workspace }: Services): Handlers<typeof requests> {
  return {
    call: (params) => ({ call: callAt(workspace.open(unasked(params)), params.range) }),
    completions: (params) => completions(workspace.open(params), params.range, params.query),
    suggestions: (params) => suggestions(workspace, unasked(params)),
    names: (params) => names(workspace.open(params), params.prefix),
  };
}
