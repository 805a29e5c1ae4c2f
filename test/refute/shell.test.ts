import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { elf } from '../support/programs.js';
import { MISSING_CASE, NUMBERS, PAIRS } from './support.js';

const refute = (text: string, ...args: string[]) => elf(folderWith({ 'a.elf': text })(), ['refute', ...args, 'a.elf']);

test('--json prints a line for each counterexample, and nothing else', async () => {
  const { stdout, status } = await refute(
    `${PAIRS}%worlds () (keep _ _ _). %total {} (keep _ _ _).\n${MISSING_CASE}`,
    '--json',
  );
  expect(stdout.split('\n').map((line) => JSON.parse(line))).toMatchObject([
    { family: 'keep', refutes: 'statement', inputs: ['step/fst', 'of/fst (of/pair of/zero of/unit)'] },
    { family: 'pred', refutes: 'proof', inputs: ['z'] },
  ]);
  expect(status).toBe(1);
});

test('finding none, it says how far it looked, and that this proves nothing', async () => {
  const text = `%use equality/integers.\n${NUMBERS}p : nat -> integer -> type. p/z : p z 0. p/s : p (s N) (X + 1) <- p N X.
    t : {N} {Y:integer} p N X -> type. %mode t +N +Y -D.`;
  const { stdout, status } = await refute(text, '--family', 't', '--size', '3', '--seconds', '50');
  expect(stdout).toMatch(/No counterexample to t up to size 3, in \d+ cases\.\n.*only a few values of integer/);
  expect(stdout).toMatch(/That is no proof\.$/);
  expect(status).toBe(0);
});

test.each([
  [['--size', 'x'], /--size is a whole number/],
  [['--seconds', '0'], /--seconds is a number above 0/],
  [['--family', 'kept'], /kept is not a declared type family/],
  [['--family', 'of'], /of has no %mode, so it states nothing to refute \(a\.elf:19\.\d+: /],
  [['--family', 'bad'], /bad has an error \(a\.elf:20\.7: Undeclared name typo\)/],
])('%j is refused with its cause', async (args, message) => {
  const { stdout, stderr, status } = await refute(`${PAIRS}%mode of +E.\nbad : typo -> type.\n`, ...args);
  expect([stdout, stderr, status]).toEqual(['', expect.stringMatching(message), 2]);
});
