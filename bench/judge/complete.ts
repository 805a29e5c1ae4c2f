// Has the kernel rule on each `%total` of the generator that the checks accept.
import { Tally } from '../../test/judge/session.js';
import { generatedProofs } from '../../test/kernel/meaning/generated.js';
import { print } from '../measure.js';
import type { Options } from './options.js';
import { totalsOf } from './totals.js';

export function certifyGenerated(options: Options): boolean {
  const tally = new Tally(0);
  let [seed, failures, inDomain] = [options.seed, 0, 0];
  for (; (tally.distinct.total ?? 0) < options.claims && process.uptime() < options.seconds; seed++) {
    for (const lines of generatedProofs(seed, tally)) {
      const text = lines.join('\n');
      const totals = totalsOf({ name: '', texts: [text], unsafe: false });
      if (totals.some(({ isInDomain }) => isInDomain)) inDomain++;
      const left = totals.find(({ isOK, isInDomain }) => !isOK && !isInDomain);
      if (left === undefined) continue;
      failures++;
      print(`% Seed ${seed}: ${left.text} is refused.\n${text}\n`);
    }
  }
  print(`Below seed ${seed}: ${tally.distinct.total} distinct accepted %total claims.`);
  print(`${failures} signatures have one that is refused, and ${inDomain} one that reasons inside a domain.`);
  return failures === 0;
}
