// Measures a program that stays running, with all the processes below it. It needs Linux's /proc.
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { megabytesOf, statusOf, threadsOf } from '../measure.js';
import type { Answer } from './scene.js';

/** The longest delay after which the plugin starts work by itself is shorter than this. */
const QUIET_MS = 200;
const IDLE_CPU_MS = 15;

function family(pid: number): number[] {
  const children = threadsOf(pid).flatMap((thread) => statusOf(pid, `task/${thread}/children`).match(/\d+/g) ?? []);
  return [pid, ...children.flatMap((child) => family(Number(child)))];
}

/** Gives each thread's milliseconds on a processor, and tells whether it wants one now. */
function threadsBelow(root: number): Map<string, { cpu: number; isRunning: boolean }> {
  return new Map(
    family(root).flatMap((pid) =>
      threadsOf(pid).map((thread) => {
        const cpu = parseInt(statusOf(pid, `task/${thread}/schedstat`)) / 1e6 || 0;
        return [thread, { cpu, isRunning: statusOf(pid, `task/${thread}/stat`).includes(') R ') }] as const;
      }),
    ),
  );
}

/** Returns a function that tells the processor time from now on. A thread that has ended by then is left out. */
function cpuClock(root: number): () => number {
  const before = threadsBelow(root);
  return () =>
    [...threadsBelow(root)].reduce((sum, [thread, { cpu }]) => sum + cpu - (before.get(thread)?.cpu ?? 0), 0);
}

/** Waits until the live check, and all that follows it, has ended. */
export async function untilQuiet(root: number): Promise<void> {
  for (let isBusy = true; isBusy;) {
    const spent = cpuClock(root);
    await sleep(QUIET_MS);
    isBusy = spent() > IDLE_CPU_MS || [...threadsBelow(root).values()].some(({ isRunning }) => isRunning);
  }
}

/** `work` returns a function that fetches the answer, which is not timed. The memory is the peak during the work. */
export async function watched(root: number, work: () => Promise<() => Promise<string> | string>): Promise<Answer> {
  // Writing 5 there takes the peak down to the present size.
  for (const pid of family(root)) writeFileSync(`/proc/${pid}/clear_refs`, '5');
  const spent = cpuClock(root);
  const began = performance.now();
  const fetch = await work();
  const [milliseconds, cpu] = [performance.now() - began, spent()];
  const megabytes = family(root).reduce((sum, pid) => sum + (megabytesOf(pid, 'VmHWM') || 0), 0);
  return { milliseconds, cpu, megabytes, text: await fetch() };
}
