// Prints the loaded signature.
import type { Handlers, Services } from '../request.js';
import { printSignature } from './print.js';
import type { requests } from './requests.js';

export { requests } from './requests.js';

export function handlers({ workspace, monitor }: Services): Handlers<typeof requests> {
  return {
    print: (params) => ({ count: printSignature(workspace.open(params).loadSignature(), params.what, monitor) }),
  };
}
