// Measures highlighting and indenting on a folder of signatures. It changes none of them.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { parseArgs } from 'node:util';
import { execa } from 'execa';

const USAGE = 'usage: node bench/editing.js CORPUS [--editor nvim] [--only times|shares] [--indent N]';
const TIMED_LINES = 8000;
const print = (text) => process.stdout.write(`${text}\n`);

async function measure(editor, request) {
  const folder = mkdtempSync(join(tmpdir(), 'elf-bench-'));
  try {
    writeFileSync(join(folder, 'request.json'), JSON.stringify(request));
    const flags = basename(editor).includes('nvim') ? ['--headless'] : ['--not-a-term', '-T', 'xterm'];
    const command = 'autocmd VimEnter * ++nested execute "source" fnameescape($ELF_BENCH_SCRIPT)';
    const env = { ELF_BENCH: folder, ELF_BENCH_SCRIPT: fileURLToPath(new URL('editing.vim', import.meta.url)) };
    await execa(editor, [...flags, '-N', '-u', 'NONE', '-i', 'NONE', '-c', command], { env, stdout: 'ignore' });
    const result = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
    if (result.error) throw new Error(result.error);
    return result;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function reportTimes(editor, files) {
  const sized = files.map((file) => ({ file, lines: readFileSync(file, 'latin1').split('\n').length - 1 }));
  const [{ file, lines }] = sized.sort((a, b) => Math.abs(a.lines - TIMED_LINES) - Math.abs(b.lines - TIMED_LINES));
  print(`${basename(file)}, ${lines} lines`);
  for (const [what, time] of await measure(editor, { file })) print(`${time.toFixed(1).padStart(9)} ms  ${what}`);
}

async function reportShares(editor, files, step) {
  const { spaces, tabs, unstable } = await measure(editor, { files, step });
  for (const [kind, { lines, kept }] of Object.entries({ spaces, tabs })) {
    print(`code indented with ${kind}: ${kept} of ${lines} lines stay (${((100 * kept) / (lines || 1)).toFixed(1)}%)`);
  }
  print(`a second gg=G moves ${unstable} lines`);
}

try {
  const options = { editor: { type: 'string', default: 'nvim' }, only: { type: 'string' }, indent: { type: 'string' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (positionals.length !== 1 || ![undefined, 'times', 'shares'].includes(values.only)) throw new Error(USAGE);
  const files = readdirSync(positionals[0], { recursive: true })
    .filter((name) => /\.(elf|thm|quy)$/.test(name))
    .map((name) => resolve(positionals[0], name));
  if (files.length === 0) throw new Error(`${positionals[0]} holds no signatures`);
  if (values.only !== 'shares') await reportTimes(values.editor, files);
  if (values.only !== 'times') await reportShares(values.editor, files, values.indent && Number(values.indent));
} catch (error) {
  process.stderr.write(`${error.message}\n`);
  process.exitCode = 2;
}
