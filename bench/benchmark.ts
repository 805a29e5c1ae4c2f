// What a benchmark is to bench/main.ts, and how it reads its command line.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

export interface Benchmark {
  /** One line, for the list of benchmarks. */
  readonly about: string;
  /** What may follow the name. Further lines explain it. */
  readonly usage: string;
  /** Returns false if what it measured is wrong, and not merely slow. */
  run(args: string[]): Promise<boolean | undefined> | Promise<void> | boolean | undefined;
}

export class UsageError extends Error {}

/** For `parseArgs`. */
export const FLAG = { type: 'boolean' } as const;
export const TEXT = { type: 'string' } as const;

export function positive(name: string, value: string | undefined, usual: number): number {
  const number = Number(value ?? usual);
  if (!(number > 0)) throw new UsageError(`--${name} needs a positive number.`);
  return number;
}

/** Returns the one operand, as the absolute path of something that exists. */
export function pathIn(operands: readonly string[], usual?: string): string {
  const path = operands[0] ?? usual;
  if (path === undefined || operands.length > 1) throw new UsageError('One path is needed.');
  if (!existsSync(path)) throw new UsageError(`${path} does not exist.`);
  return resolve(path);
}
