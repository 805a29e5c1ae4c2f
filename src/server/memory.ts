import { createRequire } from 'node:module';

const MEGABYTE = 1024 * 1024;
/** Live data this close to the limit counts as over it, or every tick would collect. */
const HEADROOM = 0.8;

let collector: (() => void) | undefined;

function collectGarbage(): void {
  if (!collector) {
    // Loaded late, since they would add to every start.
    const load = createRequire(__filename);
    (load('node:v8') as typeof import('node:v8')).setFlagsFromString('--expose-gc');
    collector = (load('node:vm') as typeof import('node:vm')).runInNewContext('gc') as () => void;
  }
  collector();
}

function usedMegabytes(): number {
  return process.memoryUsage().heapUsed / MEGABYTE;
}

export function memoryLimitMessage(megabytes: number): string {
  return `Stopped at the memory limit of ${megabytes} MB (set ELF_MEMORY_MB to raise it)`;
}

/** Whether live data is over the limit, even after `shed` has let go of what can be made again. */
export function isOverLimit(megabytes: number, shed: () => void): boolean {
  if (usedMegabytes() < megabytes) return false;
  shed();
  collectGarbage();
  return usedMegabytes() > HEADROOM * megabytes;
}
