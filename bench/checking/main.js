// The benchmark of checking. docs/performance.md says what each figure means.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { parseArgs } from 'node:util';
import { cold, scaling, start } from './cold.js';
import { depth, elpi } from './search.js';
import { editor, memory } from './warm.js';

const PARTS = { cold, elpi, depth, start, editor, memory, scaling };
const USAGE = `usage: [TWELF_SERVER=PROGRAM] npm run bench -- CORPUS [--runs 5] [--editor nvim] [--only ${Object.keys(PARTS).join('|')}]`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '5' },
    editor: { type: 'string', default: 'nvim' },
    only: { type: 'string' },
  },
});
const corpus = resolve(process.env.INIT_CWD ?? '.', positionals[0] ?? '');
const largest = join(corpus, 'TEST/crary/mldef-alpha/sources.cfg');
const runs = Number(values.runs);
if (
  positionals.length !== 1 ||
  !existsSync(largest) ||
  !(runs >= 1) ||
  (values.only && !Object.hasOwn(PARTS, values.only))
) {
  process.stderr.write(`${USAGE}\nCORPUS must hold TEST/crary/mldef-alpha.\n`);
  process.exit(2);
}
for (const [name, measure] of Object.entries(PARTS)) {
  if (name === (values.only ?? name))
    await measure({ corpus, largest, runs, editor: values.editor, peer: process.env.TWELF_SERVER });
}
