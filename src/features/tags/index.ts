// Writes a project's tags file, for Vim or for Emacs.
import type { Handlers, Services } from '../request.js';
import type { requests } from './requests.js';
import { writeTags } from './tags.js';

export { requests } from './requests.js';

export function handlers({ workspace }: Services): Handlers<typeof requests> {
  return { tags: (params) => writeTags(workspace.open(params), params) };
}
