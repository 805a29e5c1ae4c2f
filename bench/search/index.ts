// Search: beside Elpi on programs written for both, and as the context or the derivation grows deeper.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Benchmark, positive, TEXT } from '../benchmark.js';
import { alternating, cost, inScratchFolder, ratio, report, ROOT, timed, timedCheck } from '../measure.js';

const USAGE = '[--runs 5] [--only PATTERN]';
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
const query = (goal: string): string => `%query 1 1 ${goal}.`;
const same = (goal: string): [ours: string, theirs: string] => [goal, goal];

const WORKS: [label: string, program: string, ours: string, theirs: string][] = [
  ['naive reverse, 100 elements', 'reverse', ...same('short')],
  ['naive reverse, 1,000 elements', 'reverse', ...same('long')],
  ['naive reverse, 10,000 elements', 'reverse', ...same('longest')],
  ['type inference, 500 binders', 'inference', ...inference(500)],
  ['normalisation of 5 to the 5', 'normalisation', 'repeat ten z (app five five)', 'repeat @ten z (app @five @five)'],
  ['all ways to place 10 queens', 'queens', ...same(`all ${numeral(10)}`)],
  ['insertion sort, up to 100 elements', 'sort', ...same(`sorts ${numeral(100)}`)],
  ['evaluation of fibonacci 18', 'evaluation', ...same(`fibonacci ${numeral(18)}`)],
];

const DEPTHS: [label: string, program: string, directives: string[]][] = [
  ['10,000 and 100,000 assumptions', 'assumptions', [4, 5].map((power) => query(`deep ${numeral(power)}`))],
  ['200 and 2,000 binders', 'inference', [200, 2000].map((binders) => query(inference(binders)[0]))],
  ['%solve, 1,000 and 10,000 deep', 'queens', [1000, 10_000].map((size) => `%solve sum : plus ${numeral(size)} z P.`)],
];

function written(folder: string, program: string, ending: string, name = program): string {
  const file = join(folder, name);
  writeFileSync(file, `${readFileSync(join(ROOT, 'bench/search', program), 'utf8')}${ending}\n`);
  return file;
}

function optionsIn(args: string[]): { runs: number; only: string } {
  const { runs, only = '' } = parseArgs({ args, options: { runs: TEXT, only: TEXT } }).values;
  return { runs: positive('runs', runs, 5), only };
}

export const search: Benchmark = {
  about: 'logic programs, beside $ELPI',
  usage: USAGE,
  run(args) {
    const { runs, only } = optionsIn(args);
    return inScratchFolder(async (folder) => {
      for (const [label, program, goal, theirGoal] of WORKS.filter(([label]) => label.match(only))) {
        const file = written(folder, `${program}.elf`, query(goal));
        const capped = ['-c', `ulimit -v ${ELPI_KILOBYTES} && exec "$@" 2>&1`, 'sh', ELPI, '-no-tc', '-test'];
        const args = [...capped, written(folder, `${program}.elpi`, `main :- ${theirGoal}.`)];
        const [here, there] = await alternating(runs, [() => timedCheck(file), () => timed('sh', args, /^Success/m)]);
        report(label, `${cost(here)}; Elpi ${cost(there)}; ${ratio(here, there)}`);
      }
    });
  },
};

export const depth: Benchmark = {
  about: 'search, as the context or the derivation grows deeper',
  usage: USAGE,
  run(args) {
    const { runs, only } = optionsIn(args);
    return inScratchFolder(async (folder) => {
      for (const [label, program, directives] of DEPTHS.filter(([label]) => label.match(only))) {
        const files = directives.map((directive, at) => written(folder, `${program}.elf`, directive, `${at}.elf`));
        const [shallow, deep] = await alternating(
          runs,
          files.map((file) => () => timedCheck(file)),
        );
        report(label, `${cost(shallow)}; ${cost(deep)}; ${ratio(deep, shallow)}`);
      }
    });
  },
};
