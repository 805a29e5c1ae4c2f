// Measures highlighting and indenting on a folder of signatures. It changes none of them.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Benchmark, pathIn, TEXT, UsageError } from './benchmark.js';
import { EDITOR, inEditor } from './drivers.js';
import { print } from './measure.js';

const TIMED_LINES = 8000;

type Times = [what: string, milliseconds: number][];
type Shares = Record<'spaces' | 'tabs', { lines: number; kept: number }> & { unstable: number };

function measure<Result>(editor: string, request: object): Promise<Result> {
  const flags = basename(editor).includes('nvim') ? ['--headless'] : ['--not-a-term', '-T', 'xterm'];
  const command = 'autocmd VimEnter * ++nested execute "source" fnameescape($ELF_BENCH_SCRIPT)';
  return inEditor(editor, 'editing.vim', request, [...flags, '-N', '-u', 'NONE', '-i', 'NONE', '-c', command]);
}

async function reportTimes(editor: string, files: string[]): Promise<void> {
  const sized = files.map((file) => ({ file, lines: readFileSync(file, 'latin1').split('\n').length - 1 }));
  const [{ file, lines }] = sized.sort((a, b) => Math.abs(a.lines - TIMED_LINES) - Math.abs(b.lines - TIMED_LINES));
  print(`${basename(file)}, ${lines} lines`);
  for (const [what, time] of await measure<Times>(editor, { file }))
    print(`${time.toFixed(1).padStart(9)} ms  ${what}`);
}

async function reportShares(editor: string, files: string[], step?: number): Promise<void> {
  const { spaces, tabs, unstable } = await measure<Shares>(editor, { files, step });
  for (const [kind, { lines, kept }] of Object.entries({ spaces, tabs })) {
    print(`code indented with ${kind}: ${kept} of ${lines} lines stay (${((100 * kept) / (lines || 1)).toFixed(1)}%)`);
  }
  print(`a second gg=G moves ${unstable} lines`);
}

export const editing: Benchmark = {
  about: 'highlighting and indenting, in Neovim or Vim',
  usage: 'CORPUS [--editor nvim] [--only times|shares] [--indent N]',
  async run(args) {
    const options = { editor: EDITOR, only: TEXT, indent: TEXT };
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    if (![undefined, 'times', 'shares'].includes(values.only)) throw new UsageError('--only takes times or shares.');
    const corpus = pathIn(positionals);
    const files = readdirSync(corpus, { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(elf|thm|quy)$/.test(name))
      .map((name) => join(corpus, name));
    if (files.length === 0) throw new UsageError(`${corpus} holds no signatures.`);
    if (values.only !== 'shares') await reportTimes(values.editor, files);
    if (values.only !== 'times') await reportShares(values.editor, files, Number(values.indent) || undefined);
  },
};
