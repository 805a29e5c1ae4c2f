// Weakens the checks in every way that unsound.ts knows, and lists each `%total` that is OK only then.
import { Random } from '../../test/judge/random.js';
import { Score, Trial } from '../../test/kernel/meaning/trial.js';
import { print } from '../measure.js';
import { DERIVABLE } from './derivable.js';
import type { Options } from './options.js';
import { under } from './patch.js';
import { filesIn, testCases } from './sources.js';
import { totalsOf, type Total } from './totals.js';
import { CHECKS, RULES } from './unsound.js';

function weakenings(): [string, string[]][] {
  const [rules, checks] = [Object.keys(RULES), Object.keys(CHECKS)];
  const alone = [...rules, ...checks].map((name): [string, string[]] => [name, [name]]);
  return [...alone, ['all-rules', rules], ['no-checks', checks], ['all-rules-and-no-checks', [...rules, ...checks]]];
}

export function testTeeth(options: Options): boolean {
  const samples = [...testCases(), ...(options.folder === undefined ? [] : filesIn(options.folder))]
    .map((sample) => ({ sample, sound: totalsOf(sample) }))
    .filter(({ sound }) => sound.some(({ isOK }) => !isOK));
  const [passed, certified] = [new Set<Total>(), new Map<Total, string>()];
  const score = new Score();
  for (const [name, edits] of weakenings().filter(([name]) => options.only.test(name))) {
    let [passing, ok] = [0, 0];
    for (const { sample, sound } of samples) {
      under(edits, () => totalsOf(sample)).forEach(({ text, passesChecks, isOK }, at) => {
        if (sound[at].isOK || !passesChecks) return;
        passed.add(sound[at]);
        if (!sound[at].passesChecks) passing++;
        if (!isOK) return;
        ok++;
        if (options.show) print(`  ${sample.name}: ${text}`);
        if (certified.has(sound[at])) return;
        certified.set(sound[at], `${sample.name}: ${text}`);
        const trial = new Trial(score, new Random(options.seed), { inputs: options.inputs, damages: 0 });
        under(edits, () => trial.check(sample.texts, sample.unsafe));
      });
    }
    print(`${name.padEnd(34)} the checks pass ${String(passing).padStart(3)} more, and the kernel ${ok}`);
  }

  const unexplained = [...certified.values()].filter((claim) => !DERIVABLE.has(claim));
  for (const claim of certified.values())
    print(
      `\n${claim}\n  ${DERIVABLE.get(claim) ?? 'OK, AND NOT KNOWN TO BE TRUE. If it is, say why in derivable.ts.'}`,
    );
  for (const failure of score.failures) print(`\nA certificate failed to run: ${failure}`);
  const refused = samples.flatMap(({ sound }) => sound.filter(({ isOK }) => !isOK)).length;
  print(`\nOf ${refused} %total that are not OK, ${passed.size} pass some weakened checks.`);
  print(`The kernel stops ${passed.size - certified.size}, and certifies the ${certified.size} above.`);
  print(`${unexplained.length} of those are not known to be true, and ${score.failures.length} runs of them failed.`);
  return unexplained.length === 0 && score.failures.length === 0;
}
