// Tests the checks against the search for counterexamples, at length. docs/judge.md explains the two experiments.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { fileURLToPath, pathToFileURL, URL } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { hunt } from './hunt.js';
import { RULES, unsoundRules } from './unsound.js';

const USAGE = `usage: node bench/judge/main.js [--claims 20000] [--seed 1] [--steps 1000] [--state FILE] [--seconds N]
       node bench/judge/main.js --unsound [--only PATTERN] [--claims 20000] [--seed 1] [--steps 1000] [--show]`;
const MAX_SHRUNK = 20;
const print = (text) => process.stdout.write(`${text}\n`);
const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const cpuSeconds = () => Object.values(process.cpuUsage()).reduce((sum, time) => sum + time / 1e6, 0);

function readOptions() {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];
  try {
    const { values } = parseArgs({
      options: {
        claims: text,
        seed: text,
        steps: text,
        seconds: text,
        state: text,
        only: text,
        unsound: flag,
        show: flag,
      },
    });
    const numbers = Object.entries({ claims: 20_000, seed: 1, steps: 1000, seconds: 1e6 }).map(([name, usual]) => {
      if (!/^[1-9]\d*$/.test(values[name] ?? usual)) throw new Error(`--${name} needs a positive whole number.`);
      return [name, Number(values[name] ?? usual)];
    });
    return { ...values, ...Object.fromEntries(numbers), only: new RegExp(values.only ?? '') };
  } catch (error) {
    process.stderr.write(`${error.message}\n${USAGE}\n`);
    process.exit(2);
  }
}

async function load(plugins) {
  const contents = ['property', 'session', 'mutate'].map((name) => `export * from './${name}.js';`).join('\n');
  const folder = mkdtempSync(join(tmpdir(), 'elf-bench-'));
  try {
    const [stdin, outfile] = [{ contents, resolveDir: pathOf('../../test/judge') }, join(folder, 'judge.mjs')];
    await build({ stdin, bundle: true, platform: 'node', format: 'esm', outfile, plugins });
    return await import(pathToFileURL(outfile).href);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const options = readOptions();
const judge = await load(options.unsound ? [unsoundRules] : []);
const caseFiles = judge.readCaseFiles(pathOf('../../test/engine/cases'));
// Half of all declarations are refused by an exception, and nobody reads its stack.
Error.stackTraceLimit = 0;

/** With a file for its state, a run goes on where the last one stopped, and counts no claim twice. */
function readState(file) {
  const fresh = { seed: options.seed, failing: [], seconds: 0, offered: 0, accepted: 0, distinct: {}, seen: [] };
  return file !== undefined && existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : fresh;
}

function testChecks() {
  const state = readState(options.state);
  const { offered, accepted, distinct, failing } = state;
  const tally = Object.assign(new judge.Tally(options.steps), {
    offered,
    accepted,
    distinct,
    seen: new Set(state.seen),
  });
  let { seed } = state;
  for (let shown = 0; tally.claims < options.claims && process.uptime() < options.seconds; seed++) {
    judge.trySeed(seed, tally, caseFiles);
    const [failure] = tally.failures.splice(0);
    if (failure === undefined) continue;
    failing.push(seed);
    if (++shown <= MAX_SHRUNK) print(`% Seed ${seed}\n${judge.showFailure(judge.shrunk(failure))}\n`);
  }
  const seconds = state.seconds + cpuSeconds();
  const next = { ...tally, failures: undefined, seen: [...tally.seen], seed, failing, seconds };
  if (options.state !== undefined) writeFileSync(options.state, JSON.stringify(next));
  const kinds = Object.entries(tally.distinct).map(([kind, count]) => `${count} %${kind}`);
  const share = Math.round((100 * tally.accepted) / tally.offered);
  print(`Below seed ${seed}: ${tally.claims} distinct accepted claims in ${seconds.toFixed(0)} s of CPU.`);
  print(`${share}% of ${tally.offered} claims were accepted. Judged: ${kinds.sort().join(', ')}.`);
  print(`${failing.length} seeds gave a claim that was accepted and refuted, or an internal error.`);
  return failing.length === 0;
}

if (options.unsound) {
  const rules = Object.keys(RULES).filter((rule) => options.only.test(rule));
  const found = hunt(judge, rules, caseFiles, options, print);
  print(`Found ${found} of ${rules.length} unsound rules in ${cpuSeconds().toFixed(0)} s of CPU.`);
} else {
  process.exitCode = testChecks() ? 0 : 1;
}
