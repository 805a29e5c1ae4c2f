// Search: beside Elpi on programs written for both, and as the context grows deeper.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { alternating, cost, inScratchFolder, print, ROOT, timed, timedCheck } from './measure.js';

const ELPI = process.env.ELPI ?? 'elpi';
const ELPI_KILOBYTES = 4_000_000;

/** Returns λx1. … λxn. x1 (x2 (… xn)), in which every variable occurs. */
function nested(depth, binder) {
  const names = Array.from({ length: depth }, (_, at) => `x${at}`);
  const body = names.reduceRight((argument, name) => `app ${name} (${argument})`);
  return `(${names.map((name) => `lam ${binder(name)} `).join('')}${body})`;
}

const inference = (depth) => [
  `repeat ten z ${nested(depth, (name) => `[${name}]`)}`,
  `repeat @ten z ${nested(depth, (name) => `${name}\\`)}`,
];

/** Each has a label, a program, our goal and Elpi's. */
const WORKS = [
  ['naive reverse, 100 elements', 'reverse', 'short', 'short'],
  ['naive reverse, 1,000 elements', 'reverse', 'long', 'long'],
  ['type inference, 500 binders', 'inference', ...inference(500)],
  ['normalisation of 5 to the 5', 'normalisation', 'repeat ten z (app five five)', 'repeat @ten z (app @five @five)'],
];

function written(folder, program, ending, name = program) {
  const file = join(folder, name);
  writeFileSync(file, `${readFileSync(join(ROOT, 'bench/checking/programs', program), 'utf8')}${ending}\n`);
  return file;
}

const ours = (folder, program, goal, name = program) =>
  written(folder, `${program}.elf`, `%query 1 * ${goal}.`, `${name}.elf`);

export function elpi({ runs }) {
  return inScratchFolder(async (folder) => {
    for (const [label, program, goal, theirGoal] of WORKS) {
      const file = ours(folder, program, goal);
      const capped = ['-c', `ulimit -v ${ELPI_KILOBYTES} && exec "$@" 2>&1`, 'sh', ELPI, '-no-tc', '-test'];
      const args = [...capped, written(folder, `${program}.elpi`, `main :- ${theirGoal}.`)];
      const [here, there] = await alternating(runs, [() => timedCheck(file), () => timed('sh', args, /^Success/m)]);
      print(label, `${cost(here)}; Elpi ${cost(there)}; ratio ${(here.milliseconds / there.milliseconds).toFixed(2)}`);
    }
  });
}

export function depth({ runs }) {
  const piles = ['deep (s (s (s (s z))))', 'deep (s (s (s (s (s z)))))'];
  return inScratchFolder(async (folder) => {
    for (const [label, program, goals] of [
      ['10,000 and 100,000 assumptions', 'assumptions', piles],
      ['200 and 2,000 binders', 'inference', [200, 2000].map((binders) => inference(binders)[0])],
    ]) {
      const files = goals.map((goal, at) => ours(folder, program, goal, `${program}${at}`));
      const [shallow, deep] = await alternating(
        runs,
        files.map((file) => () => timedCheck(file)),
      );
      print(label, `${cost(shallow)}; ${cost(deep)}; ratio ${(deep.milliseconds / shallow.milliseconds).toFixed(1)}`);
    }
  });
}
