// Draws rules and derivations: as text for the editor, as web pages, and in LaTeX.
import type { Handlers, Services } from '../request.js';
import { publish } from './book/publish.js';
import { derivationAt } from './editor/derivations.js';
import { rulesAt } from './editor/rules.js';
import type { requests } from './requests.js';

export { solutionsOf } from './editor/derivations.js';
export { drawProofs } from './editor/sketch.js';
export { type Drawing, requests } from './requests.js';
export { layOutDerivations, layOutRules, type Sheet } from './text/sheet.js';
export { Ruler, unusualRunsIn } from './text/ruler.js';
export { statementLines } from './text/statement.js';

export function handlers({ workspace, monitor }: Services): Handlers<typeof requests> {
  const poll = (): void => monitor.poll();
  return {
    rule: (params) => rulesAt(workspace.open(params), params.range, params.name, poll),
    derivation: (params) => derivationAt(workspace.open(params), params.range, params.query, poll),
    publish: (params) => publish(workspace, params),
  };
}
