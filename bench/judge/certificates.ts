// Runs the certificates of a suite, or else those of the tests and the generator, with or without damage.
import { Random } from '../../test/judge/random.js';
import { generatedProofs } from '../../test/kernel/meaning/generated.js';
import { Score, Trial } from '../../test/kernel/meaning/trial.js';
import { print } from '../measure.js';
import type { Options } from './options.js';
import { developmentsOf, testCases, type Sample } from './sources.js';

function* samples({ folder, seed: first, seeds }: Options): Generator<Sample> {
  if (folder !== undefined) return yield* developmentsOf(folder);
  yield* testCases();
  for (let seed = first; seed < first + seeds; seed++)
    for (const texts of generatedProofs(seed)) yield { name: `seed ${seed}`, texts, unsafe: false };
}

export function runCertificates(options: Options): boolean {
  const score = new Score();
  let failures = 0;
  for (const { name, texts, unsafe } of samples(options)) {
    if (!options.only.test(name)) continue;
    if (options.show) print(name);
    new Trial(score, new Random(options.seed + score.claims), options).check(texts, unsafe);
    failures += score.failures.length;
    for (const failure of score.failures.splice(0).slice(0, 3)) print(`${name}: ${failure}`);
  }
  const { claims, claimsRun, runs, runsWithHypotheses, runsGivenUp, damages } = score;
  print(`${claimsRun} of ${claims} certified claims ran, on ${runs} inputs, ${runsWithHypotheses} with hypotheses.`);
  print(`${runsGivenUp} more runs were too long, or reached an assumption.`);
  if (options.damages > 0) {
    print(`Of the damaged certificates, ${damages.refused} were refused, and ${damages.threw} threw another error.`);
    print(`${damages.accepted} were accepted, and were run on the same inputs.`);
  }
  print(`${failures} failures.`);
  return failures === 0 && runs > 0;
}
