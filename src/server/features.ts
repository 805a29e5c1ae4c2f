import { addFile } from '../features/configuration/add-file.js';
import { checkItem, checkText } from '../features/checking/check-item.js';
import { completions } from '../features/completion/completions.js';
import { constantInfo } from '../features/types/constant.js';
import { expectedType } from '../features/types/expected-type.js';
import { names } from '../features/completion/names.js';
import { highlights, singletons } from '../features/navigation/highlights.js';
import { definition, references } from '../features/navigation/references.js';
import { rename } from '../features/navigation/rename.js';
import { symbols } from '../features/navigation/symbols.js';
import { type View, Views } from '../features/navigation/view.js';
import { printSignature } from '../features/listing/print.js';
import { fill, missingCases, split } from '../features/proof-help/index.js';
import { writeTags } from '../features/tags/tags.js';
import { typeAt } from '../features/types/type-at.js';
import { plan } from '../project/plan.js';
import type { Target, Workspace } from '../project/workspace.js';
import type { Params, Result, WorkerMethod } from './channel.js';
import { check, projectInfo } from '../features/checking/check.js';
import { LineSession } from './line-session.js';
import { checkLive } from '../features/checking/live.js';
import { Solver } from '../features/solve/solver.js';
import type { Uplink } from './worker-port.js';

export type Handlers = { [M in WorkerMethod]: (params: Params<M>) => Result<M> };

export function createHandlers(workspace: Workspace, uplink: Uplink): Handlers {
  const solver = new Solver(uplink);
  let lines: LineSession | undefined;
  const views = new Views();
  const view = (target: Target): View => views.open(workspace.open(target));
  return {
    definition: (params) => definition(view(params), params.range, params.name),
    references: (params) => references(view(params), params.range, params.name),
    rename: (params) => rename(view(params), params.range, params.name),
    symbols: (params) => symbols(view(params), params.everywhere === true),
    highlights: (params) => highlights(view(params), params.lines),
    singletons: (params) => singletons(view(params)),
    project: (params) => projectInfo(workspace.open(params).project),
    check: (params) => check(workspace.open(params), params),
    live: (params) => checkLive(workspace.open(params), params.upToFile === true),
    checkItem: (params) => checkItem(workspace.open(params), params.range, params.query),
    checkText: (params) => checkText(workspace.open(params), params.text, params.query),
    solve: (params) => solver.solve(() => workspace.open(params), params),
    batch: (params) => solver.batch(workspace.open(params), params.queries),
    more: ({ count }) => solver.more(count),
    stop: () => ({ stopped: solver.stop() }),
    debug: (params) => solver.debug(() => workspace.open(params), params.query),
    step: (params) => ({ stop: solver.debugger?.move(params, workspace.files(params.buffers)) }),
    value: (params) => solver.debugger?.value(params, workspace.files(params.buffers)) ?? {},
    typeAt: (params) => typeAt(workspace.open(params), params.range, params.query),
    expectedType: (params) => expectedType(workspace.open(params), params.range, params.query),
    constant: (params) => constantInfo(workspace.open(params), params.range, params.name),
    completions: (params) => completions(workspace.open(params), params.range, params.query),
    missingCases: (params) => missingCases(workspace.open(params), params.range),
    split: (params) => split(workspace.open(params), params.range),
    fill: (params) => fill(workspace.open(params), params.range),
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
