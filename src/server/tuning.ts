// V8's defaults suit long runs on many cores. A check lasts seconds, and shares two cores with V8's own threads.
import { setFlagsFromString } from 'node:v8';
import type { Item } from '../syntax/tree.js';

/** From Node 24 on, V8 gives warm code to Maglev, a quick compiler, before Turbofan, its thorough one. */
const HAS_MAGLEV = parseInt(process.versions.node) >= 24;

/**
 * A check spreads over hundreds of small functions, and to inline and optimise them all takes as long as the check
 * itself. A search spends its time in a few, so there it pays.
 */
const FLAGS_FOR = {
  check: [
    '--max-inlined-bytecode-size-cumulative=100',
    ...(HAS_MAGLEV ? ['--invocation-count-for-turbofan=1000000'] : []),
  ],
  search: [
    '--max-inlined-bytecode-size-cumulative=400',
    ...(HAS_MAGLEV ? ['--invocation-count-for-turbofan=3000'] : []),
  ],
};
export type Work = keyof typeof FLAGS_FOR;

const FLAGS = [
  // Little survives a young collection, so waking other threads costs more than they save.
  '--no-parallel-scavenge',
  // One function makes both passing and lasting terms. V8 would guess that all last, and keep their parts alive.
  '--no-allocation-site-pretenuring',
  // Otherwise the heap grows to four times what is live before it is collected, which a long day of edits would show.
  '--heap-growing-percent=60',
  // Peeling loops and inlining array methods take much of the compiler's time, and gain nothing on short lists.
  '--no-turbo-loop-peeling',
  '--no-turbo-inline-array-builtins',
];

let isTuned = false;
let current: Work = 'check';

function tuneFor(work: Work): void {
  current = work;
  if (isTuned) FLAGS_FOR[work].forEach((flag) => setFlagsFromString(flag));
}

/** Tuning waits until work proves long, since a change of flags makes V8 reject all of Node's cached bytecode. */
export function tuneForChecking(): void {
  if (isTuned) return;
  FLAGS.forEach((flag) => setFlagsFromString(flag));
  isTuned = true;
  tuneFor(current);
}

/** A thread that starts while young heaps may not grow would keep a tiny one. */
export function startYoungHeapsAt(megabytes: number): void {
  setFlagsFromString(`--min-semi-space-size=${megabytes}`);
}

/** A worker's young heap has a limit from its start. The main thread's can only be kept from growing further. */
export function letYoungHeapGrow(mayGrow: boolean): void {
  if (isTuned) setFlagsFromString(`--semi-space-growth-factor=${mayGrow ? 2 : 1}`);
}

export function tunedFor<T>(work: Work, run: () => T): T {
  const outer = current;
  if (work === outer) return run();
  tuneFor(work);
  try {
    return run();
  } finally {
    tuneFor(outer);
  }
}

export function workOf({ declaration: { tag } }: Item): Work {
  return tag === 'query' || tag === 'querytabled' || tag === 'solve' ? 'search' : 'check';
}
