import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { execa } from 'execa';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const MEMORY_SAMPLE_MS = 50;
/** Memory has a cap too: ours is ELF_MEMORY_MB, and each peer is given one. */
const TIME_CAP_MS = 120_000;

export const print = (label, text) => process.stdout.write(`${label.padEnd(34)}${text}\n`);
export const cost = ({ milliseconds, megabytes }) =>
  `${(milliseconds / 1000).toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
export const quantile = (numbers, share) => numbers.toSorted((a, b) => a - b)[Math.floor(share * (numbers.length - 1))];
export const median = (numbers) => quantile(numbers, 0.5);

/** `VmHWM` is the peak and `VmRSS` the present size. Undefined where there is no /proc, or no such process. */
export function megabytesOf(pid, field) {
  try {
    return Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
  } catch {
    return undefined;
  }
}

/** The whole process. A run that does not say `wanted` is no measurement. */
export async function timed(program, args, wanted, options = {}) {
  const began = performance.now();
  const child = execa(program, args, { timeout: TIME_CAP_MS, killSignal: 'SIGKILL', ...options });
  let megabytes = NaN;
  const sampler = globalThis.setInterval(
    () => (megabytes = megabytesOf(child.pid, 'VmHWM') ?? megabytes),
    MEMORY_SAMPLE_MS,
  );
  const { stdout } = await child.finally(() => globalThis.clearInterval(sampler));
  const milliseconds = performance.now() - began;
  if (!wanted.test(stdout)) throw new Error(`${program} ${args.join(' ')} said:\n${stdout.slice(-1000)}`);
  return { milliseconds, megabytes };
}

export const timedCheck = (path) => timed(process.execPath, [join(ROOT, 'bin/elf'), 'check', path], /^OK/m);

/** Runs each of `measures` in turn, `runs` times over, so that a change in the machine's speed falls on all alike. */
export async function alternating(runs, measures) {
  const samples = measures.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, measure] of measures.entries()) samples[index].push(await measure());
  }
  return samples.map((each) => ({
    milliseconds: median(each.map((sample) => sample.milliseconds)),
    megabytes: Math.max(...each.map((sample) => sample.megabytes)),
  }));
}

export async function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'elf-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function filesOf(config) {
  const lines = readFileSync(config, 'utf8')
    .split('\n')
    .map((line) => line.trim());
  return lines.filter((line) => line !== '' && !line.startsWith('%')).map((line) => join(dirname(config), line));
}
