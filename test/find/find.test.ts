import { expect, test } from 'vitest';
import { folderWith, marked } from '../support/files.js';
import { startNvim } from '../support/nvim.js';
import { elf, sharedServer } from '../support/programs.js';
import { ARITHMETIC, LEMMAS } from './support.js';

const UNIQUE = "plus-unique : plus M N P -> plus M N P' -> P == P' -> type.\n%mode plus-unique +D +E -Q.\n";
const FILES = { 'sources.cfg': 'a.elf\nb.elf\n', 'a.elf': ARITHMETIC, 'b.elf': LEMMAS + UNIQUE };

async function found(fixture: string, ...patterns: string[]) {
  const { text, range } = marked(ARITHMETIC + fixture);
  const { matches } = await sharedServer().ask('find', {
    file: folderWith({ 'a.elf': text })('a.elf'),
    range,
    patterns,
  });
  return matches.map(({ name, role, marks }) => [role, name, ...marks].join(' '));
}

test.each([
  [['plus _ z _'], ['gives plus-zero', 'takes plus-succ', 'takes plus-unique no %total', 'rule plus/z', 'rule plus/s']],
  [['plus one one z'], ['takes plus-succ', 'takes plus-unique no %total']],
  [['plus z N (s N)'], ['takes plus-succ', 'takes plus-unique no %total', 'gives plus-succ']],
  [['z == s _'], ['gives plus-unique no %total']],
  [
    ['plus', '_ == _'],
    ['gives plus-unique no %total', 'takes plus-unique no %total'],
  ],
  [['plus _ _ _. _ == _.'], ['gives plus-unique no %total', 'takes plus-unique no %total']],
  [['plus A B C -> plus (s A) B _'], ['rule plus/s']],
])('%j', async (patterns, wanted) => {
  const matches = await found(`${LEMMAS}${UNIQUE}$0`, ...patterns);
  expect(matches.toSorted()).toEqual(wanted.toSorted());
  if (patterns[0] === 'plus _ z _') expect(matches[0]).toBe(wanted[0]);
});

test('a judgment is found under its hypotheses, and through a defined family', async () => {
  const text = `zero = [n] plus n z n.
under : ({x} x == x -> plus x x (F x)) -> zero N -> type. %mode under +D -E.\n$0`;
  expect(await found(text, 'plus _ _ (s _)')).toContain('takes under no %total');
  expect(await found(text, 'zero (s _)')).toContain('gives under no %total');
  expect(await found(text, '{y} y == y -> plus y y z')).toEqual(['takes under no %total']);
});

test('a statement is found although its definitions unfold to a vast term', async () => {
  const twins = Array.from({ length: 60 }, (_, at) => `t${at + 1} = both t${at} t${at}.`).join('\n');
  const text = `both : nat -> nat -> nat. t0 = z.\n${twins}\nvast : nat -> type. vast/t : vast t60.\n$0`;
  expect(await found(text, 'vast _')).toEqual(['rule vast/t']);
});

test('without a pattern it finds what fills the hole, and marks what is later or in other worlds', async () => {
  const proof = `%block var : block {x:nat}.
swap : {N} plus N z N -> type. %mode swap +N -D.
- : swap (s N) (plus/s $0_).
%worlds (var) (swap _ _).\n`;
  const own = 'gives swap no %total';
  expect(await found(LEMMAS + proof)).toEqual([own, 'gives plus-zero worlds do not fit']);
  expect(await found(proof + LEMMAS)).toEqual([own, 'gives plus-zero declared later worlds do not fit']);
  await expect(found('$0two = s one.')).rejects.toThrow(/no hole here/);
});

test('elf find prints lines or JSON, and says what is wrong with a pattern', async () => {
  const cwd = folderWith(FILES)();
  const { stdout, status } = await elf(cwd, ['find', '--config', 'sources.cfg', '--json', 'plus _ (s _) _', 'plus']);
  expect(status).toBe(0);
  expect(stdout.split('\n').map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({
      name: 'plus-succ',
      role: 'gives',
      statement: 'plus-succ : plus M N P -> plus M (s N) (s P) -> type.',
    }),
  );
  expect((await elf(cwd, ['find', 'N == N'])).stdout).toMatch(/^a\.elf:7: rule +refl : N == N\.\n/);
  for (const [pattern, message] of [
    ['pluss _', /pattern:1\.1-1\.6 Error: Undeclared/],
    ['s z', /this is a term/],
    ['_', /Error/],
    ['X', /Error/],
    ['plus (', /Error/],
  ] as const)
    expect(await elf(cwd, ['find', '--json', pattern])).toEqual({
      stdout: '',
      stderr: expect.stringMatching(message),
      status: 1,
    });
  expect((await elf(cwd, ['find'])).status).toBe(2);
});

test(':ElfFind fills the quickfix list, from later files too', async () => {
  const nvim = await startNvim(FILES);
  await nvim.open('a.elf');
  await nvim.goTo('refl', 3);
  expect(await nvim.run('ElfFind _ == _')).toBe('Elf: 2 statements for _ == _.');
  expect((await nvim.quickfix())[0]).toBe('b.elf:16.1-16.12');
  expect(await nvim.eval('getqflist()[0].text')).toMatch(/^gives \[declared later, no %total\] plus-unique : /);
  expect(await nvim.run('ElfFind pluss')).toMatch(/Undeclared/);
});
