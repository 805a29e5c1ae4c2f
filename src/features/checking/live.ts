// Checking while the user types.
import { forChecking } from '../../project/settings.js';
import type { Context } from '../../project/workspace.js';
import { projectInfo } from './check.js';
import type { LiveReport } from '../../server/protocol.js';

/** About 20 ms of search. */
const SEARCH_BUDGET = 200_000;

export function checkLive(context: Context, upToFile: boolean): LiveReport {
  const sequence = upToFile ? context.upToFile() : context.everything();
  const settings = { ...forChecking(context.settings), trace: 0, searchBudget: SEARCH_BUDGET };
  const { problems, caveats } = context.load(sequence, settings).findings();
  const checked = sequence.sources.map(({ document }) => document.file);
  return { project: projectInfo(context.project), checked, problems, caveats };
}
