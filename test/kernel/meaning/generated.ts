import { generate } from '../../judge/generate.js';
import { Random } from '../../judge/random.js';
import { Session, Tally } from '../../judge/session.js';

/** Returns the seed's signature at each point where the generator has had a new `%total` accepted. */
export function generatedProofs(seed: number, tally = new Tally(0)): string[][] {
  const signatures: string[][] = [];
  class Collector extends Session {
    override judge(): number {
      const before = tally.distinct.total;
      const count = super.judge();
      if (tally.distinct.total !== before) signatures.push(this.lines);
      return count;
    }
  }
  generate(new Random(seed), new Collector(tally));
  return signatures;
}
