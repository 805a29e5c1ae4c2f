import type { Handlers, Services } from '../request.js';
import type { requests } from './requests.js';

export { requests } from './requests.js';

export function handlers(_services: Services): Handlers<typeof requests> {
  return {};
}
