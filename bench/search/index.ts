// Search: beside Elpi on programs written for both, and as the context grows deeper.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Benchmark, positive, TEXT } from '../benchmark.js';
import { alternating, cost, inScratchFolder, ratio, report, ROOT, timed, timedCheck } from '../measure.js';

const ELPI = process.env.ELPI ?? 'elpi';
const ELPI_KILOBYTES = 4_000_000;

/** Returns λx1. … λxn. x1 (x2 (… xn)), in which every variable occurs. */
function nested(depth: number, binder: (name: string) => string): string {
  const names = Array.from({ length: depth }, (_, at) => `x${at}`);
  const body = names.reduceRight((argument, name) => `app ${name} (${argument})`);
  return `(${names.map((name) => `lam ${binder(name)} `).join('')}${body})`;
}

const inference = (depth: number): [ours: string, theirs: string] => [
  `repeat ten z ${nested(depth, (name) => `[${name}]`)}`,
  `repeat @ten z ${nested(depth, (name) => `${name}\\`)}`,
];

const numeral = (count: number): string => `${'(s '.repeat(count)}z${')'.repeat(count)}`;
const same = (goal: string): [ours: string, theirs: string] => [goal, goal];

const WORKS: [label: string, program: string, ours: string, theirs: string][] = [
  ['naive reverse, 100 elements', 'reverse', ...same('short')],
  ['naive reverse, 1,000 elements', 'reverse', ...same('long')],
  ['type inference, 500 binders', 'inference', ...inference(500)],
  ['normalisation of 5 to the 5', 'normalisation', 'repeat ten z (app five five)', 'repeat @ten z (app @five @five)'],
  ['all ways to place 10 queens', 'queens', ...same(`all ${numeral(10)}`)],
  ['insertion sort, up to 100 elements', 'sort', ...same(`sorts ${numeral(100)}`)],
  ['evaluation of fibonacci 20', 'evaluation', ...same(`fibonacci ${numeral(20)}`)],
];

function written(folder: string, program: string, ending: string, name = program): string {
  const file = join(folder, name);
  writeFileSync(file, `${readFileSync(join(ROOT, 'bench/search', program), 'utf8')}${ending}\n`);
  return file;
}

const ours = (folder: string, program: string, goal: string, name = program): string =>
  written(folder, `${program}.elf`, `%query 1 1 ${goal}.`, `${name}.elf`);

function runsIn(args: string[]): number {
  return positive('runs', parseArgs({ args, options: { runs: TEXT } }).values.runs, 5);
}

export const search: Benchmark = {
  about: 'logic programs, beside $ELPI',
  usage: '[--runs 5]',
  run(args) {
    const runs = runsIn(args);
    return inScratchFolder(async (folder) => {
      for (const [label, program, goal, theirGoal] of WORKS) {
        const file = ours(folder, program, goal);
        const capped = ['-c', `ulimit -v ${ELPI_KILOBYTES} && exec "$@" 2>&1`, 'sh', ELPI, '-no-tc', '-test'];
        const args = [...capped, written(folder, `${program}.elpi`, `main :- ${theirGoal}.`)];
        const [here, there] = await alternating(runs, [() => timedCheck(file), () => timed('sh', args, /^Success/m)]);
        report(label, `${cost(here)}; Elpi ${cost(there)}; ${ratio(here, there)}`);
      }
    });
  },
};

export const depth: Benchmark = {
  about: 'search, as the context grows deeper',
  usage: '[--runs 5]',
  run(args) {
    const runs = runsIn(args);
    const piles = ['deep (s (s (s (s z))))', 'deep (s (s (s (s (s z)))))'];
    return inScratchFolder(async (folder) => {
      for (const [label, program, goals] of [
        ['10,000 and 100,000 assumptions', 'assumptions', piles],
        ['200 and 2,000 binders', 'inference', [200, 2000].map((binders) => inference(binders)[0])],
      ] as const) {
        const files = goals.map((goal, at) => ours(folder, program, goal, `${program}${at}`));
        const [shallow, deep] = await alternating(
          runs,
          files.map((file) => () => timedCheck(file)),
        );
        report(label, `${cost(shallow)}; ${cost(deep)}; ${ratio(deep, shallow)}`);
      }
    });
  },
};
