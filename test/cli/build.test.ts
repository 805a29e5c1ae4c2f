import * as fs from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { clone } from '../support/clone.js';
import { EDITORS, quote } from '../support/editor.js';
import { ARITHMETIC, folderWith } from '../support/files.js';
import { ELF, ELF_SERVER } from '../support/programs.js';

const check = (program: string, env = {}) =>
  execa(program, ['check'], { cwd: folderWith(ARITHMETIC)(), env, reject: false });

test(':make in Vim builds a fresh clone, and elf builds again after a source has changed', async () => {
  const plugin = clone();
  const program = join(plugin, 'bin', 'elf');
  fs.chmodSync(program, 0o644);
  const script = `execute 'source' fnameescape(${quote(plugin)} . '/compiler/elf.vim')
    silent make!
    Out getqflist()[-1].text`;
  expect(await EDITORS[0].run({ files: ARITHMETIC, script })).toEqual(['OK: 6 declarations in 2 files']);

  fs.chmodSync(program, 0o755);
  expect((await check(program)).stderr).toBe('');
  const source = join(plugin, 'src', 'cli', 'check.ts');
  fs.writeFileSync(source, fs.readFileSync(source, 'utf8').replace('label + summary', "'new ' + summary"));
  expect(await check(program)).toMatchObject({ stdout: expect.stringMatching(/^new OK/), stderr: 'elf: building' });
});

test('a global installation that ran no scripts, as with npm 12, builds when it is first run', async () => {
  const prefix = folderWith()();
  const flags = ['--global', '--prefix', prefix, '--ignore-scripts', '--offline', '--no-audit', '--no-fund'];
  await execa('npm', ['install', ...flags, '.'], { cwd: clone() });
  expect((await check(join(prefix, 'bin', 'elf'))).stdout).toMatch(/^OK/);
});

test('so does a package without a lock file', async () => {
  const plugin = clone();
  const program = join(plugin, 'bin', 'elf');
  fs.rmSync(join(plugin, 'package-lock.json'));
  fs.renameSync(join(plugin, 'node_modules'), join(plugin, '..', 'node_modules'));
  expect(await check(program)).toMatchObject({ exitCode: 0, stderr: 'elf: building' });
});

test.each([ELF, ELF_SERVER])('a Node that is too old for execa is refused by %s', async (program) => {
  const old = folderWith({ 'old.cjs': "Object.defineProperty(process.versions, 'node', { value: '20.4.0' });" });
  const { stderr, exitCode } = await check(program, { NODE_OPTIONS: `-r ${old('old.cjs')}` });
  expect([stderr, exitCode]).toEqual([expect.stringMatching(/needs Node 20.5 or later, not v20.4.0/), 2]);
});

test.each([
  ['linux', 'lib/node_modules'],
  ['win32', 'node_modules'],
])("on %s, preparing a git URL frees the package's place in %s", async (platform, folder) => {
  const path = folderWith({
    'clone/scripts/prepare.mjs': fs.readFileSync('scripts/prepare.js'),
    'clone/scripts/build.js': '',
    'clone/node_modules/esbuild/index.js': '',
    [`prefix/${folder}/other`]: '',
    'platform.cjs': `Object.defineProperty(process, 'platform', { value: '${platform}' });`,
  });
  const place = path(`prefix/${folder}/elf.nvim`);
  fs.symlinkSync(path('clone'), place);
  const env = { _PACOTE_NO_PREPARE_: 'url', npm_config_global: 'true', npm_config_prefix: path('prefix') };
  await execa('node', ['-r', path('platform.cjs'), 'scripts/prepare.mjs'], { cwd: path('clone'), env });
  expect(fs.lstatSync(place).isDirectory()).toBe(true);
});
