import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Benchmark, pathIn, positive, TEXT, UsageError } from '../benchmark.js';
import { EDITOR } from '../drivers.js';

export const LARGEST = 'TEST/crary/mldef-alpha/sources.cfg';

interface CorpusOptions {
  corpus: string;
  /** The configuration of the largest development. */
  largest: string;
  runs: number;
  editor: string;
}

/** A benchmark on Twelf's own developments. */
export function onCorpus(about: string, measure: (options: CorpusOptions) => Promise<void>): Benchmark {
  return {
    about,
    usage: 'CORPUS [--runs 5] [--editor nvim]',
    run(args) {
      const { values, positionals } = parseArgs({
        args,
        allowPositionals: true,
        options: { runs: TEXT, editor: EDITOR },
      });
      const corpus = pathIn(positionals);
      const largest = join(corpus, LARGEST);
      if (!existsSync(largest)) throw new UsageError(`CORPUS must hold ${LARGEST}.`);
      return measure({ corpus, largest, runs: positive('runs', values.runs, 5), editor: values.editor });
    },
  };
}
