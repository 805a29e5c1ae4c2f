// Finds what each name refers to, from the syntax alone.
import type { Target } from '../../project/workspace.js';
import type { Handlers, Services } from '../request.js';
import { highlights, singletons } from './highlights.js';
import { members } from './members.js';
import { definition, referenceRows, references } from './references.js';
import { rename } from './rename.js';
import type { requests } from './requests.js';
import { symbolRows, symbols } from './symbols.js';
import { type View, Views } from './view.js';

export type { Highlight, Lines } from './highlights.js';
export type { NameIndex, Resolved } from './name-index.js';
export type { DeclaredConstant, Mention } from './referent.js';
export { domainsOf, usersElsewhere } from './rename-conflicts.js';
export { placeOf, requireWholeProject, type TextEdit } from './rename.js';
export { requests } from './requests.js';
export { type Role, ROLE_NAMES } from './roles.js';
export type { SymbolInfo } from './symbols.js';
export { type View, Views } from './view.js';

export function handlers({ workspace }: Services): Handlers<typeof requests> {
  const views = new Views();
  const view = (target: Target): View => views.open(workspace.open(target));
  const viewUpTo = (target: Target): View => views.open(workspace.open(target), true);
  return {
    definition: (params) => definition(view(params), params.range, params.name),
    references: (params) => references(view(params), params.range, params.name),
    referenceRows: (params) => referenceRows(view(params), params.range, params.name),
    members: (params) => members(view(params), params.family),
    rename: (params) => rename(view(params), params.range, params.name),
    symbols: (params) => symbols(view(params), params.everywhere === true),
    symbolRows: (params) => symbolRows(view(params), params.range),
    highlights: (params) => highlights(viewUpTo(params), params.lines),
    singletons: (params) => singletons(viewUpTo(params)),
  };
}
