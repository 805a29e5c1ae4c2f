// Starting the worker takes longer than checking a small input, so such a check is first tried without one.
import { Interrupt } from '../lf/interrupt.js';
import { readConfiguration } from '../project/config.js';
import { statOf } from '../project/disk.js';
import { plan } from '../project/plan.js';
import { Workspace } from '../project/workspace.js';
import { check } from '../features/checking/index.js';
import type { Engine } from '../server/engine.js';
import type { CheckReport, Settings } from '../server/protocol.js';

const MAX_BYTES = 1 << 16;
/** After the first, the worker is started beside this check. By the second it is ready to take over. */
const [DOUBT_MS, BUDGET_MS] = [65, 115];

/** The report of a quiet check, or undefined if it needs the worker's stack, its watch on memory, or more time. */
export function quickCheck(paths: string[], settings: Settings, engine: Engine): CheckReport | undefined {
  const began = Date.now();
  const poll = (): void => {
    const spent = Date.now() - began;
    if (spent > DOUBT_MS) engine.warmUp();
    if (spent > BUDGET_MS) throw new Interrupt();
  };
  try {
    const workspace = new Workspace({ poll, output: () => {}, progress: () => {} });
    const files = workspace.files();
    const [only, ...others] = plan(paths, process.cwd(), files);
    const listed = only.config ? readConfiguration(only.config, files).listings : (only.files ?? []);
    const size = listed.reduce((sum, { file }) => sum + (statOf(file)?.size ?? 0), 0);
    if (others.length > 0 || size > MAX_BYTES) return undefined;
    const report = check(workspace.open({ ...only, settings }), { ...only, quiet: true });
    return report.problems.some(({ kind }) => kind === 'limit' || kind === 'internal') ? undefined : report;
  } catch {
    // Whatever it was, the worker will meet it again or get past it.
    return undefined;
  }
}
