import type { Monitor } from '../../project/development.js';
import type { Loaded } from '../../project/loaded.js';

/** Returns how many constants it printed. */
export function printSignature(
  { development, point }: Loaded,
  what: 'signature' | 'program',
  monitor: Monitor,
): number {
  const { checker } = development;
  return development.at(point, () => {
    let count = 0;
    for (const constant of checker.signature.constants()) {
      monitor.poll();
      if (what === 'program' && checker.signature.statics.get(constant)) continue;
      const text = what === 'signature' ? checker.showConstant(constant) : checker.showClause(constant);
      if (!text) continue;
      monitor.output(`${text}\n`);
      count++;
    }
    return count;
  });
}
