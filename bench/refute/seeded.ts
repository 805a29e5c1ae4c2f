// Measures how many seeded bugs `elf refute` finds, and how fast. It also shows that the bugs are real.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { execaSync } from 'execa';
import { type Benchmark, FLAG, positive, TEXT } from '../benchmark.js';
import { type Cost, ELF, inScratchFolder, measured, median, print, seconds } from '../measure.js';
import { type Bug, calculi } from './bugs.js';

const USAGE = `[--witnesses] [--only PATTERN] [--seconds 10] [--full] [--twelf TWELF-SERVER] [--keep FOLDER]
The calculi without bugs get 1 s for each theorem, or with --full as long as the bugs.
With --twelf, the text that each counterexample offers must check, there and here.`;

interface Options {
  folder: string;
  only: string;
  limit: number;
  full?: boolean;
  twelf?: string;
}

function save(name: string, text: string, { folder }: Options): string {
  const file = join(folder, `${name.replace('/', '-')}.elf`);
  writeFileSync(file, text);
  return file;
}

/** Whether we accept the text, and whether Twelf does if it was named. */
function verdicts(name: string, text: string, options: Options): boolean[] {
  const file = save(name, text, options);
  const ours = !execaSync(process.execPath, [ELF, 'check', '--double-check', file], { reject: false }).failed;
  if (!options.twelf) return [ours];
  return [ours, !execaSync(options.twelf, { input: `loadFile ${file}\nquit\n` }).stdout.includes('%% ABORT %%')];
}

/** A witness must check with its bug, and must not check without it. */
function checkWitnesses(bugs: Bug[], options: Options): boolean {
  const real = bugs.filter(({ name, text, witness, base }) => {
    const checks = verdicts(`${name}-witness`, text + witness, options).every(Boolean);
    const needsBug = !verdicts(`${name}-control`, base + witness, options).some(Boolean);
    print(`${name.padEnd(48)} ${checks ? (needsBug ? 'real' : 'CHECKS WITHOUT THE BUG') : 'DOES NOT CHECK'}`);
    return checks && needsBug;
  });
  print(`${real.length} of ${bugs.length} witnesses check${options.twelf ? ', in Twelf too' : ''}.`);
  return real.length === bugs.length;
}

/** Returns the text that the counterexample offers, with the cost of the whole command. */
async function counterexample(
  file: string,
  theorem: string,
  limit: number,
): Promise<(Cost & { text: string }) | undefined> {
  const args = [ELF, 'refute', '--json', '--family', theorem, '--seconds', `${limit}`, file];
  const { exitCode, stdout, stderr, ...spent } = await measured(process.execPath, args);
  if (exitCode === 0) return undefined;
  if (exitCode !== 1 || !stdout.includes('"refutes"'))
    throw new Error(`elf refute failed on ${file}:\n${stdout}${stderr}`);
  return { ...spent, text: JSON.parse(stdout).text };
}

async function measure(bugs: Bug[], options: Options): Promise<boolean> {
  const { limit } = options;
  const runs: Omit<Cost, 'megabytes'>[] = [];
  let isAnyWrong = false;
  for (const { name, text, theorem } of bugs) {
    const found = await counterexample(save(name, text, options), theorem, limit);
    const isWrong = found && options.twelf && !verdicts(`${name}-pasted`, text + found.text, options).every(Boolean);
    const time = found ? `${seconds(found.milliseconds)}, ${seconds(found.cpu)} of CPU` : 'missed';
    print(`${name.padEnd(48)} ${time}${isWrong ? ', BUT ITS TEXT DOES NOT CHECK' : ''}`);
    runs.push(found ?? { milliseconds: Infinity, cpu: Infinity });
    if (isWrong) isAnyWrong = true;
  }
  const patience = options.full ? limit : Math.min(1, limit);
  const theorems = calculi
    .filter(({ name }) => name.match(options.only))
    .flatMap(({ name, text, theorems }) => theorems.map((theorem) => ({ name, text, theorem })));
  let alarms = 0;
  for (const { name, text, theorem } of theorems) {
    if (!(await counterexample(save(name, text, options), theorem, patience))) continue;
    print(`FALSE ALARM: ${theorem} of ${name}`);
    alarms++;
  }
  const found = runs.filter(({ milliseconds }) => milliseconds <= 1000 * limit).length;
  const middle = (key: 'milliseconds' | 'cpu'): string => seconds(median(runs.map((run) => run[key])));
  print(`Found ${found} of ${bugs.length} bugs within ${limit} s each.`);
  print(`The median over all bugs is ${middle('milliseconds')}, and ${middle('cpu')} of CPU.`);
  print(`Refuted ${alarms} of ${theorems.length} true theorems in ${patience} s each.`);
  return alarms === 0 && !isAnyWrong;
}

export const refute: Benchmark = {
  about: 'how many seeded bugs elf refute finds',
  usage: USAGE,
  run(args) {
    const { values } = parseArgs({
      args,
      options: { only: TEXT, seconds: TEXT, keep: TEXT, twelf: TEXT, full: FLAG, witnesses: FLAG },
    });
    const [only, limit] = [values.only ?? '', positive('seconds', values.seconds, 10)];
    const bugs = calculi.flatMap(({ bugs }) => bugs).filter(({ name }) => name.match(only));
    return inScratchFolder(async (scratch) => {
      const options = { ...values, only, limit, folder: values.keep ?? scratch };
      mkdirSync(options.folder, { recursive: true });
      return values.witnesses ? checkWitnesses(bugs, options) : measure(bugs, options);
    });
  },
};
