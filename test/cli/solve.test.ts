import { describe, expect, test } from 'vitest';
import { ARITHMETIC, ELF_ARITHMETIC, folderWith, LOOP, NAT, PLUS } from '../support/files.js';
import { elf, errorsIn } from '../support/programs.js';

const bindings = (stdout: string) => stdout.split('\n').map((line) => JSON.parse(line).bindings);

describe.each([
  ['Twelf', ARITHMETIC, 'sources.cfg'],
  ['Elf', ELF_ARITHMETIC, 'CONFIG'],
])('elf solve in %s', (_, files, config) => {
  const solve = (...args: string[]) => elf(folderWith(files)(), ['solve', '--config', config, ...args]);

  test.each(['all', '-1', '5'])('-n %s gives a line of JSON for each solution', async (count) => {
    const { stdout, status } = await solve('-n', count, '--json', '--trace', '1', 'plus M N (s z).');
    expect(bindings(stdout)).toEqual([
      { M: 'z', N: 's z' },
      { M: 's z', N: 'z' },
    ]);
    expect(status).toBe(0);
  });

  test('one solution by default, and the period may be left out', async () => {
    expect((await solve('plus z (s z) N')).stdout).toMatch(/^Solving\.\.\.\nN = s z\.?\nyes$/);
  });

  test('no solution is status 3', async () => {
    expect(await solve('plus z z (s z).')).toMatchObject({ stdout: 'Solving...\nno', status: 3 });
  });

  test('an error in the query is status 1', async () => {
    const { stdout, stderr, status } = await solve('--json', 'plus z zero N.');
    expect([stdout, status]).toEqual(['', 1]);
    expect(stderr).toMatch(/^query:1\.8-1\.12 Error: /);
  });
});

test('an error in the signature is reported, and the search still runs', async () => {
  const path = folderWith({ 'a.elf': `${NAT}bad : nope.\n${PLUS}` });
  const { stdout, stderr, status } = await elf(path(), ['solve', '-c', 'a.elf', '--json', 'plus z z N.']);
  expect([bindings(stdout), errorsIn(stderr).length, status]).toEqual([[{ N: 'z' }], 1, 1]);
});

test('a runaway search ends at the memory limit', async () => {
  const path = folderWith({ 'a.elf': LOOP });
  const { stderr, status } = await elf(path(), ['solve', '-c', 'a.elf', 'P : loop.'], { env: { ELF_MEMORY_MB: '64' } });
  expect(errorsIn(stderr)).toEqual([expect.stringContaining('memory limit of 64 MB')]);
  expect(status).toBe(1);
});
