import type { Target } from '../../project/workspace.js';
import { request } from '../request.js';
import { oneOf, TARGET } from '../shapes.js';

export const requests = {
  /** Prints the signature, or only its clauses, as `output` events. */
  print: request<Target & { what: 'signature' | 'program' }, { count: number }>('in-order', {
    ...TARGET,
    what: oneOf('signature', 'program'),
  }),
};
