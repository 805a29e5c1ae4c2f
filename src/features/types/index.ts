// Tells the types of subterms and constants, even in an item that is half written.
import type { Handlers, Services } from '../request.js';
import { constantInfo } from './constant.js';
import { expectedType } from './expected-type.js';
import type { requests } from './requests.js';
import { familyAt, typeAt } from './type-at.js';

export { withHole } from './expected-type.js';
export { inspect, type SubtermSite } from './inspect.js';
export { mendedItem, type Mended } from './mended.js';
export { requests } from './requests.js';
export { describeSubterm, faultsIn, type SubtermInfo } from './subterms.js';
export { typeAt } from './type-at.js';

export function handlers({ workspace }: Services): Handlers<typeof requests> {
  return {
    typeAt: (params) => typeAt(workspace.open(params), params.range, params.query),
    familyAt: (params) => familyAt(workspace.open(params), params.range, params.query),
    expectedType: (params) => expectedType(workspace.open(params), params.range, params.query),
    constant: (params) => constantInfo(workspace.open(params), params.range, params.name),
  };
}
