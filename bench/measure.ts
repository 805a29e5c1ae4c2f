import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa, type Options } from 'execa';

/** Only a file directly in bench/ may ask where it is, since the bundle lies there. */
export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const ELF = join(ROOT, 'bin/elf');
const MEMORY_SAMPLE_MS = 50;
/** Memory has a cap too: ours is ELF_MEMORY_MB, and each peer is given one. */
const TIME_CAP_MS = 120_000;
/** Linux counts processor time in hundredths of a second. */
const TICK_MS = 10;

export interface Cost {
  milliseconds: number;
  /** Milliseconds of processor time in all threads, which a busy machine disturbs less. */
  cpu: number;
  megabytes: number;
}

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export const report = (label: string, text: string): void => print(`${label.padEnd(33)} ${text}`);
export const seconds = (milliseconds: number): string => `${(milliseconds / 1000).toFixed(2)} s`;
export const cost = ({ milliseconds, cpu, megabytes }: Cost): string =>
  `${seconds(milliseconds)}, CPU ${seconds(cpu)}, ${megabytes.toFixed(0)} MB`;
export const ratio = (one: Cost, other: Cost): string =>
  `ratio ${(one.milliseconds / other.milliseconds).toFixed(2)}, of CPU ${(one.cpu / other.cpu).toFixed(2)}`;
export const quantile = (numbers: readonly number[], share: number): number =>
  numbers.toSorted((a, b) => a - b)[Math.floor(share * (numbers.length - 1))];
export const median = (numbers: readonly number[]): number => quantile(numbers, 0.5);

export function statusOf(pid: number | undefined, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return '';
  }
}

export function threadsOf(pid: number): string[] {
  try {
    return readdirSync(`/proc/${pid}/task`);
  } catch {
    return [];
  }
}

/** `VmHWM` is the peak and `VmRSS` the present size. NaN where there is no /proc, or no such process. */
export function megabytesOf(pid: number | undefined, field: 'VmHWM' | 'VmRSS'): number {
  return Number(new RegExp(`${field}:\\s*(\\d+)`).exec(statusOf(pid, 'status'))?.[1]) / 1024;
}

/** The processor time of this process's children that have ended. */
function childrensCpu(): number {
  const [user, system] = statusOf(process.pid, 'stat').replace(/.*\) /, '').split(' ').slice(13);
  return TICK_MS * (Number(user) + Number(system));
}

type Input = Pick<Options, 'input' | 'env' | 'cwd' | 'timeout'>;

/** Runs a whole process, however it ends. Only one may run at a time. */
export async function measured(
  program: string,
  args: readonly string[],
  options: Input = {},
): Promise<Cost & { stdout: string; stderr: string; exitCode?: number }> {
  const [began, cpuBefore] = [performance.now(), childrensCpu()];
  const child = execa(program, args, { timeout: TIME_CAP_MS, killSignal: 'SIGKILL', reject: false, ...options });
  let megabytes = NaN;
  const sampler = setInterval(() => (megabytes = megabytesOf(child.pid, 'VmHWM') || megabytes), MEMORY_SAMPLE_MS);
  const { stdout, stderr, exitCode, shortMessage = '' } = await child;
  clearInterval(sampler);
  const spent = { milliseconds: performance.now() - began, cpu: childrensCpu() - cpuBefore, megabytes };
  return { ...spent, stdout, stderr: exitCode === undefined ? shortMessage : stderr, exitCode };
}

/** A run that fails, or does not say `wanted`, is no measurement. */
export async function timed(program: string, args: readonly string[], wanted: RegExp, options?: Input): Promise<Cost> {
  const { stdout, stderr, exitCode, ...spent } = await measured(program, args, options);
  if (exitCode === 0 && wanted.test(stdout)) return spent;
  throw new Error(`${program} ${args.join(' ')} said:\n${(stdout + stderr).slice(-1000)}`);
}

export const timedCheck = (path: string): Promise<Cost> => timed(process.execPath, [ELF, 'check', path], /^OK/m);

/** Runs each of `measures` in turn, `runs` times over, so that a change in the machine's speed falls on all alike. */
export async function alternating(runs: number, measures: readonly (() => Promise<Partial<Cost>>)[]): Promise<Cost[]> {
  const samples = measures.map((): Partial<Cost>[] => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, measure] of measures.entries()) samples[index].push(await measure());
  }
  return samples.map((each) => {
    const all = (field: keyof Cost): number[] => each.map((sample) => sample[field] ?? NaN);
    return {
      milliseconds: median(all('milliseconds')),
      cpu: median(all('cpu')),
      megabytes: Math.max(...all('megabytes')),
    };
  });
}

export async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'elf-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function filesOf(config: string): string[] {
  const lines = readFileSync(config, 'utf8')
    .split('\n')
    .map((line) => line.trim());
  return lines.filter((line) => line !== '' && !line.startsWith('%')).map((line) => join(dirname(config), line));
}

export interface Line {
  file: string;
  line: number;
  text: string;
}

export const linesOf = (file: string): Line[] =>
  readFileSync(file, 'utf8')
    .split(/\r?\n/)
    .map((text, index) => ({ file, line: index + 1, text }));
