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
