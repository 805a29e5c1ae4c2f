import { addFile } from '../ide/add-file.js';
import { checkItem, checkText } from '../ide/check-item.js';
import { completions } from '../ide/completions.js';
import { constantInfo } from '../ide/constant.js';
import { expectedType } from '../ide/expected-type.js';
import { names } from '../ide/names.js';
import { printSignature } from '../ide/print.js';
import { writeTags } from '../ide/tags.js';
import { typeAt } from '../ide/type-at.js';
import { plan } from '../project/plan.js';
import type { Workspace } from '../project/workspace.js';
import type { Params, Result, WorkerMethod } from './channel.js';
import { check, projectInfo } from './checking.js';
import { LineSession } from './line-session.js';
import { checkLive } from './live.js';
import { Solver } from './solver.js';
import type { Uplink } from './uplink.js';

export type Handlers = { [M in WorkerMethod]: (params: Params<M>) => Result<M> };

export function createHandlers(workspace: Workspace, uplink: Uplink): Handlers {
  const solver = new Solver(uplink);
  let lines: LineSession | undefined;
  return {
    project: (params) => projectInfo(workspace.open(params).project),
    check: (params) => check(workspace.open(params), params),
    live: (params) => checkLive(workspace.open(params), params.upToFile === true),
    checkItem: (params) => checkItem(workspace.open(params), params.range, params.query),
    checkText: (params) => checkText(workspace.open(params), params.text, params.query),
    solve: (params) => solver.solve(() => workspace.open(params), params.query, params.count),
    batch: (params) => solver.batch(workspace.open(params), params.queries),
    more: ({ count }) => solver.more(count),
    stop: () => ({ stopped: solver.stop() }),
    typeAt: (params) => typeAt(workspace.open(params), params.range, params.query),
    expectedType: (params) => expectedType(workspace.open(params), params.range, params.query),
    constant: (params) => constantInfo(workspace.open(params), params.range, params.name),
    completions: (params) => completions(workspace.open(params), params.range, params.query),
    print: (params) => {
      const { development, point } = workspace.open(params).loadSignature();
      return { count: printSignature(development, point, params.what, uplink) };
    },
    names: (params) => names(workspace.open(params), params.prefix),
    tags: (params) => writeTags(workspace.open(params), params),
    addFile: (params) => {
      addFile(params, workspace.files());
      return projectInfo(workspace.open(params).project);
    },
    line: ({ text }) => ({ status: (lines ??= new LineSession(uplink)).run(text) }),
    plan: ({ paths, cwd }) => plan(paths, cwd, workspace.files()),
  };
}
