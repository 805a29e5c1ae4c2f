// Starting the worker takes longer than checking a small input, so such a check is first tried without one.
import { Interrupt } from '../core/interrupt.js';
import { plan } from '../project/plan.js';
import { Workspace } from '../project/workspace.js';
import { check } from '../server/checking.js';
import type { CheckReport, Settings } from '../server/protocol.js';

const MAX_CHARACTERS = 1 << 16;
const BUDGET_MS = 150;

/** The report of a quiet check, or undefined if it needs the worker's stack, its watch on memory, or more time. */
export function quickCheck(paths: string[], settings: Settings): CheckReport | undefined {
  const deadline = Date.now() + BUDGET_MS;
  const poll = (): void => {
    if (Date.now() > deadline) throw new Interrupt();
  };
  try {
    const workspace = new Workspace({ poll, output: () => {}, progress: () => {} });
    const [only, ...others] = plan(paths, process.cwd(), workspace.files());
    if (others.length > 0) return undefined;
    const context = workspace.open({ ...only, settings });
    const size = context.project.sources.reduce((sum, { document }) => sum + document.text.length, 0);
    if (size > MAX_CHARACTERS) return undefined;
    const report = check(context, { ...only, quiet: true });
    return report.problems.some(({ kind }) => kind === 'limit' || kind === 'internal') ? undefined : report;
  } catch {
    // Whatever it was, the worker will meet it again or get past it.
    return undefined;
  }
}
