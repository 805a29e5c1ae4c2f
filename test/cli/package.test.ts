import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { ARITHMETIC, folderWith } from '../support/files.js';

test('both programs run from the packed package, outside the checkout', async () => {
  const path = folderWith(ARITHMETIC);
  const { stdout } = await execa('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', path()]);
  const here = execa({ cwd: path() });
  await here('tar', ['xzf', stdout.trim()]);
  expect((await here(path('package/bin/elf'), ['check'])).stdout).toBe('OK: 6 declarations in 2 files');
  expect((await here(path('package/bin/elf-server'), { input: 'make\n' })).stdout).toMatch(
    /Closing file plus.elf]\n%% OK %%$/,
  );
});

test('bytecode that was saved for another bundle of the same length is not used', async () => {
  const path = folderWith(ARITHMETIC);
  for (const folder of ['bin', 'dist']) cpSync(folder, path(folder), { recursive: true });
  const bundle = readFileSync(path('dist/cli.cjs'), 'utf8');
  expect(readFileSync(path('dist/cli.cjs.bytecode'), 'latin1').split('\n')[0]).toBe(bundle.split('\n')[0]);
  writeFileSync(path('dist/cli.cjs'), bundle.replace('// ', '//-').replaceAll('"OK"', '"ok"'));
  expect((await execa(path('bin/elf'), ['check', path()])).stdout).toMatch(/^ok: /);
});
