// V8's defaults suit long runs on many cores. A check lasts seconds, and shares two cores with V8's own threads.
import { setFlagsFromString } from 'node:v8';
import type { Item } from '../syntax/tree.js';

/**
 * The flags bound the bytecode that is inlined into one function. A check spreads over hundreds of small functions, and
 * to inline them all takes as long as the check itself. A search spends its time in a few, so there it pays.
 */
const INLINING = { check: 100, search: 400 };
type Work = keyof typeof INLINING;

const FLAGS = [
  // Little survives a young collection, so waking other threads costs more than they save.
  '--no-parallel-scavenge',
  // One function makes both passing and lasting terms. V8 would guess that all last, and keep their parts alive.
  '--no-allocation-site-pretenuring',
  // Otherwise the heap grows to four times what is live before it is collected, which a long day of edits would show.
  '--heap-growing-percent=100',
];

/** Later Nodes have a quicker compiler for warm code, and would complain of a flag that they no longer know. */
const NODE_20_FLAGS = [
  // The second core has little else to do, so it starts to optimise a function sooner.
  '--interrupt-budget=12000',
  // Peeling loops and inlining array methods take much of the compiler's time, and gain nothing on short lists.
  '--no-turbo-loop-peeling',
  '--no-turbo-inline-array-builtins',
];

let isTuned = false;
let current: Work = 'check';

function inlineFor(work: Work): void {
  current = work;
  if (isTuned) setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${INLINING[work]}`);
}

/** Tuning waits until work proves long, since a change of flags makes V8 reject all of Node's cached bytecode. */
export function tuneForChecking(): void {
  if (isTuned) return;
  for (const flag of [...FLAGS, ...(process.versions.node.startsWith('20.') ? NODE_20_FLAGS : [])])
    setFlagsFromString(flag);
  isTuned = true;
  inlineFor(current);
}

export function tunedFor<T>(work: Work, run: () => T): T {
  const outer = current;
  if (work === outer) return run();
  inlineFor(work);
  try {
    return run();
  } finally {
    inlineFor(outer);
  }
}

export function workOf({ declaration: { tag } }: Item): Work {
  return tag === 'query' || tag === 'querytabled' || tag === 'solve' ? 'search' : 'check';
}
