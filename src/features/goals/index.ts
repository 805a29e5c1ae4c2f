// Shows what a proof has and what it owes, offers its next premise, and writes its directives.
import { unasked } from '../../project/workspace.js';
import type { Handlers, Services } from '../request.js';
import { writeDirectives } from './directives/write.js';
import { goalAt, holesIn } from './panel.js';
import { insertPremise } from './premise.js';
import type { requests } from './requests.js';

export { holesIn };
export type { GoalPanel } from './panel.js';
export { ItemReading } from './reading.js';
export { requests } from './requests.js';
export { textOf } from './sheet.js';

export function handlers({ workspace }: Services): Handlers<typeof requests> {
  return {
    goal: (params) => goalAt(workspace.open(unasked(params)), params.range, params.query),
    premise: (params) => insertPremise(workspace.open(params), params.range, params.number),
    directives: (params) => writeDirectives(workspace.open(params), params.range),
    holes: (params) => holesIn(workspace.open(params)),
  };
}
