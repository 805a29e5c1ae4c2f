// A worker takes time to start and memory to keep, so a quiet check is first tried without one.
import { getHeapSpaceStatistics, getHeapStatistics } from 'node:v8';
import type { Outcome } from '../check/checker.js';
import { check } from '../features/checking/index.js';
import { Interrupt } from '../lf/interrupt.js';
import { readConfiguration } from '../project/config.js';
import type { Monitor } from '../project/development.js';
import { statOf } from '../project/disk.js';
import { plan } from '../project/plan.js';
import { memoryMegabytes } from '../project/size.js';
import { Workspace } from '../project/workspace.js';
import { startKernelThread } from '../server/kernel-thread.js';
import type { CheckReport, Settings } from '../server/protocol.js';
import { letYoungHeapGrow, startYoungHeapsAt, tunedFor, tuneForChecking, type Work, workOf } from '../server/tuning.js';
import type { Reporter } from './reporter.js';

const MEGABYTE = 1 << 20;
const MAX_BYTES = 4 * MEGABYTE;
const MAX_HEAP_MEGABYTES = 160;
/** From Node 24 on, the young heap would grow to many times this, and save little time. More of a search's terms survive. */
const MAX_YOUNG_MEGABYTES = { check: 8, search: 32 };
/** A check that is over by then needs no tuning and no watch on its memory. */
const SHORT_MS = 25;

/** Such an error may come from this thread's small stack, and not from the input. */
function needsWorker({ kind }: { kind: string }): boolean {
  return kind === 'limit' || kind === 'internal';
}

/** Only the worker has a large stack and can outlive its heap, so this thread gives up well before it needs either. */
function monitorFor(reporter: Reporter): Monitor {
  const began = Date.now();
  let watched = began;
  let doing: Work = 'check';
  return {
    poll() {
      if (Date.now() < watched + SHORT_MS) return;
      if (watched === began) tuneForChecking();
      watched = Date.now();
      const young = getHeapSpaceStatistics().find(({ space_name: name }) => name === 'new_space');
      letYoungHeapGrow((young?.space_size ?? 0) < MAX_YOUNG_MEGABYTES[doing] * MEGABYTE);
      const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
      if (used > Math.min(limit / 4, Math.min(MAX_HEAP_MEGABYTES, memoryMegabytes() / 2) * MEGABYTE))
        throw new Interrupt();
    },
    output() {},
    startKernelThread() {
      // The young heap has two halves.
      startYoungHeapsAt(MAX_YOUNG_MEGABYTES.check / 2);
      return startKernelThread();
    },
    progress: (file, index, total) => reporter.progress({ type: 'progress', file, index, total }),
    supervise(item, _source, work) {
      const outcome = tunedFor((doing = workOf(item)), work);
      if ((outcome as Outcome).diagnostics.some(needsWorker)) throw new Interrupt();
      return outcome;
    },
  };
}

/** Returns the report, or undefined if the check needs the worker. */
export function quickCheck(
  paths: string[],
  settings: Settings,
  reporter: Reporter,
  early: boolean,
): CheckReport | undefined {
  const workspace = new Workspace(monitorFor(reporter));
  try {
    const files = workspace.files();
    const [only, ...others] = plan(paths, process.cwd(), files);
    const listed = only.config ? readConfiguration(only.config, files).listings : (only.files ?? []);
    const size = listed.reduce((sum, { file }) => sum + (statOf(file)?.size ?? 0), 0);
    if (others.length > 0 || size > MAX_BYTES) return undefined;
    const report = check(
      workspace.open({ ...only, settings }),
      { ...only, quiet: true },
      ({ problems }) => early && reporter.earlyProblems(problems),
    );
    return report.problems.some(needsWorker) ? undefined : report;
  } catch {
    // Whatever it was, the worker will meet it again or get past it.
    return undefined;
  } finally {
    letYoungHeapGrow(true);
    reporter.clearProgress();
    workspace.keepOnly(0);
  }
}
