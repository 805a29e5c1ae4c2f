// Checks a project, a file or one item, and reports what is wrong with it.
import { unasked } from '../../project/workspace.js';
import type { Handlers, Services } from '../request.js';
import { checkItem, checkText } from './check-item.js';
import { check, checkLive, projectInfo } from './check.js';
import type { EarlyErrors, requests } from './requests.js';

export type { ItemReport } from './check-item.js';
export { check, projectInfo } from './check.js';
export { type CheckReport, type EarlyErrors, type ProjectInfo, requests } from './requests.js';
export { summarize } from './check.js';

export function handlers({ workspace, monitor }: Services<EarlyErrors>): Handlers<typeof requests> {
  return {
    project: (params) => projectInfo(workspace.open(params).project),
    check: (params) => check(workspace.open(params), params, params.early ? (event) => monitor.emit(event) : undefined),
    live: (params) => checkLive(workspace.open(unasked(params)), params),
    checkItem: (params) => checkItem(workspace.open(params), params.range, params.query),
    checkText: (params) => checkText(workspace.open(params), params.text, params.query),
  };
}
