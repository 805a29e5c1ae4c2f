// `npm run bench -- NAME`. docs/performance.md says what each figure means.
import { type Benchmark, UsageError } from './benchmark.js';
import { cold, scaling, start } from './checking/cold.js';
import { editor, memory } from './checking/warm.js';
import { doc } from './doc.js';
import { editing } from './editing.js';
import { goals } from './goals.js';
import { complete, damage, judge, meaning, teeth, unsound } from './judge/index.js';
import { limits } from './limits.js';
import { missingCases } from './proofs/missing-cases.js';
import { narrowed } from './proofs/narrowed.js';
import { prove } from './proofs/prove.js';
import { refuteCorpus } from './refute/corpus.js';
import { refute } from './refute/seeded.js';
import { depth, search } from './search/index.js';
import { table } from './table/index.js';

const BENCHMARKS: Record<string, Benchmark> = {
  table,
  cold,
  start,
  scaling,
  limits,
  search,
  depth,
  editor,
  memory,
  goals,
  editing,
  'missing-cases': missingCases,
  narrowed,
  prove,
  refute,
  'refute-corpus': refuteCorpus,
  doc,
  judge,
  unsound,
  complete,
  teeth,
  meaning,
  damage,
};

function refuse(...lines: string[]): void {
  process.stderr.write(`${lines.join('\n')}\n`);
  process.exitCode = 2;
}

const isUsageError = (error: unknown): error is Error =>
  error instanceof UsageError || String((error as NodeJS.ErrnoException).code).startsWith('ERR_PARSE_ARGS');

export async function main([name, ...args]: string[]): Promise<void> {
  if (!Object.hasOwn(BENCHMARKS, name)) {
    const list = Object.entries(BENCHMARKS).map(([each, { about }]) => `  ${each.padEnd(15)}${about}`);
    return refuse('usage: npm run bench -- NAME [--help]', ...list);
  }
  const benchmark = BENCHMARKS[name];
  const usage = `usage: npm run bench -- ${name} ${benchmark.usage}`;
  if (args.includes('--help')) return refuse(usage);
  try {
    if ((await benchmark.run(args)) === false) process.exitCode = 1;
  } catch (error) {
    if (!isUsageError(error)) throw error;
    refuse(error.message, usage);
  }
}
