// Measures how many seeded bugs `elf refute` finds, and how fast. It also shows that the bugs are real.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { parseArgs } from 'node:util';
import { calculi } from './bugs.js';

const USAGE = `usage: node bench/refute/main.js [--only PATTERN] [--seconds 10] [--full] [--twelf TWELF-SERVER] [--keep FOLDER]
       node bench/refute/main.js --witnesses [--twelf TWELF-SERVER] [--only PATTERN] [--keep FOLDER]
The calculi without bugs get 1 s for each theorem, or with --full as long as the bugs.
With --twelf, the text that each counterexample offers must check, there and here.`;
const ELF = fileURLToPath(new URL('../../bin/elf', import.meta.url));
const REPORT_CPU_TIME = `if (require('worker_threads').isMainThread) process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  require('fs').writeSync(3, String((user + system) / 1e6));
});`;
const print = (text) => process.stdout.write(`${text}\n`);

function readOptions() {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];
  try {
    const options = { only: text, seconds: text, keep: text, twelf: text, full: flag, witnesses: flag };
    const { values } = parseArgs({ options });
    const seconds = Number(values.seconds ?? 10);
    if (!(seconds > 0)) throw new Error('--seconds needs a positive number.');
    return { ...values, seconds, only: new RegExp(values.only ?? '') };
  } catch (error) {
    process.stderr.write(`${error.message}\n${USAGE}\n`);
    process.exit(2);
  }
}

const options = readOptions();
const folder = options.keep ?? mkdtempSync(join(tmpdir(), 'elf-bench-'));
mkdirSync(folder, { recursive: true });
const timer = join(folder, 'timer.cjs');
writeFileSync(timer, REPORT_CPU_TIME);
const elf = (...args) =>
  spawnSync(process.execPath, ['-r', timer, ELF, ...args], { encoding: 'utf8', stdio: Array(4).fill('pipe') });

function save(name, text) {
  const file = join(folder, `${name.replace('/', '-')}.elf`);
  writeFileSync(file, text);
  return file;
}

/** Whether we accept the file, and whether Twelf does if it was named. */
function verdicts(file) {
  const ours = elf('check', '--double-check', file).status === 0;
  if (!options.twelf) return [ours];
  const { stdout, error } = spawnSync(options.twelf, { input: `loadFile ${file}\nquit\n`, encoding: 'utf8' });
  if (error) throw error;
  return [ours, !stdout.includes('%% ABORT %%')];
}

/** A witness must check with its bug, and must not check without it. */
function checkWitnesses(bugs) {
  const real = bugs.filter(({ name, text, witness, base }) => {
    const checks = verdicts(save(`${name}-witness`, text + witness)).every(Boolean);
    const needsBug = !verdicts(save(`${name}-control`, base + witness)).some(Boolean);
    print(`${name.padEnd(48)} ${checks ? (needsBug ? 'real' : 'CHECKS WITHOUT THE BUG') : 'DOES NOT CHECK'}`);
    return checks && needsBug;
  });
  print(`${real.length} of ${bugs.length} witnesses check${options.twelf ? ', in Twelf too' : ''}.`);
  return real.length === bugs.length;
}

/** The time is the whole command's, from its start to its exit. */
function refute(file, theorem, limit) {
  const started = performance.now();
  const { status, stdout, stderr, output } = elf(
    'refute',
    '--json',
    '--family',
    theorem,
    '--seconds',
    `${limit}`,
    file,
  );
  const found = status === 1 && stdout.includes('"refutes"');
  if (!found && status !== 0) throw new Error(`elf refute failed on ${file}:\n${stdout}${stderr}`);
  const seconds = (performance.now() - started) / 1000;
  return { found, seconds, cpu: Number(output[3]), pasted: found ? JSON.parse(stdout).text : '' };
}

function measure(bugs) {
  const runs = bugs.map(({ name, text, theorem }) => {
    const { found, seconds, cpu, pasted } = refute(save(name, text), theorem, options.seconds);
    const isWrong = found && options.twelf && !verdicts(save(`${name}-pasted`, text + pasted)).every(Boolean);
    const time = found ? `${seconds.toFixed(2)} s, ${cpu.toFixed(2)} s of CPU` : 'missed';
    print(`${name.padEnd(48)} ${time}${isWrong ? ', BUT ITS TEXT DOES NOT CHECK' : ''}`);
    return found ? { seconds, cpu, isWrong } : { seconds: Infinity, cpu: Infinity };
  });
  const patience = options.full ? options.seconds : Math.min(1, options.seconds);
  const theorems = calculi
    .filter(({ name }) => options.only.test(name))
    .flatMap(({ name, text, theorems }) => theorems.map((theorem) => ({ file: save(name, text), name, theorem })));
  const alarms = theorems.filter(({ file, theorem }) => refute(file, theorem, patience).found);
  for (const { name, theorem } of alarms) print(`FALSE ALARM: ${theorem} of ${name}`);
  const found = runs.filter(({ seconds }) => seconds <= options.seconds).length;
  const sorted = (key) => runs.map((run) => run[key]).sort((a, b) => a - b);
  const median = (key) => sorted(key)[runs.length >> 1]?.toFixed(2);
  print(`Found ${found} of ${bugs.length} bugs within ${options.seconds} s each.`);
  print(`The median over all bugs is ${median('seconds')} s, and ${median('cpu')} s of CPU.`);
  print(`Refuted ${alarms.length} of ${theorems.length} true theorems in ${patience} s each.`);
  return alarms.length === 0 && !runs.some(({ isWrong }) => isWrong);
}

try {
  const all = calculi.flatMap(({ text, bugs }) => bugs.map((bug) => ({ ...bug, base: text })));
  const bugs = all.filter(({ name }) => options.only.test(name));
  process.exitCode = (options.witnesses ? checkWitnesses(bugs) : measure(bugs)) ? 0 : 1;
} finally {
  if (!options.keep) rmSync(folder, { recursive: true });
}
