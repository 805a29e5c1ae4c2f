import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const MEGABYTE = 1024 * 1024;
/** Live data this close to the limit counts as over it, or every tick would collect. */
const HEADROOM = 0.8;

let collector: (() => void) | undefined;

function collectGarbage(): void {
  if (!collector) setFlagsFromString('--expose-gc');
  collector ??= runInNewContext('gc') as () => void;
  collector();
}

function usedMegabytes(): number {
  return getHeapStatistics().used_heap_size / MEGABYTE;
}

/** Whether live data is over the limit, even after `shed` has let go of what can be made again. */
export function isOverLimit(megabytes: number, shed: () => void): boolean {
  if (usedMegabytes() < megabytes) return false;
  shed();
  collectGarbage();
  return usedMegabytes() > HEADROOM * megabytes;
}
