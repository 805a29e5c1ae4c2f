// Lints, formats and type-checks the Lua. The first run installs the tools from conda-forge, with micromamba.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { execa } from 'execa';

/** Neovim is here for the types in its runtime files. */
const PACKAGES = ['lua-language-server=3.17.1', 'selene=0.29.0', 'stylua=2.5.2', 'nvim=0.12.2'];
const PREFIX = resolve('node_modules/.cache', PACKAGES.join('_').replaceAll('=', '-'));

const run = execa({ reject: false, env: { VIMRUNTIME: join(PREFIX, 'share/nvim/runtime') } });
const tool = (name) => join(PREFIX, 'bin', name);

/** The checker takes a function without annotations for one that accepts anything, and cannot be told to refuse it. */
function unannotatedIn(file) {
  const lines = readFileSync(file, 'utf8').split('\n');
  return lines.flatMap((line, at) =>
    /^(local )?function [\w.]+\([^)]/.test(line) && !/^---@(param|return)/.test(lines[at - 1])
      ? `${file}:${at + 1}: the parameters have no ---@param`
      : [],
  );
}

if (!existsSync(tool('nvim'))) {
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  const { failed, message } = await run('micromamba', [
    'create',
    '--quiet',
    '--yes',
    '--prefix',
    PREFIX,
    ...channel,
    ...PACKAGES,
  ]);
  if (failed) {
    process.stderr.write(`Linting the Lua needs micromamba, to install its tools.\n${message}\n`);
    process.exit(1);
  }
}

const listed = await execa('git', ['ls-files', '--cached', '--others', '--exclude-standard', '*.lua'], { lines: true });
const files = listed.stdout.filter(existsSync);
const unannotated = files.filter((file) => !file.startsWith('test/')).flatMap(unannotatedIn);
const results = [
  await run(tool('stylua'), [...(process.argv.includes('--write') ? [] : ['--check']), ...files]),
  await run(tool('selene'), ['--display-style=quiet', '--no-summary', ...files]),
  await run(tool('lua-language-server'), ['--check=.', '--checklevel=Hint', '--check_format=pretty']),
];
const complaints = [...unannotated, ...results.filter(({ failed }) => failed).map(({ message }) => message)];
for (const complaint of complaints) process.stderr.write(`${complaint}\n`);
process.exitCode = complaints.length > 0 ? 1 : 0;
