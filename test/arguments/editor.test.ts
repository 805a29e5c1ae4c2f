import { expect, test } from 'vitest';
import { ARITHMETIC, ELF_ARITHMETIC, NAT, PLUS } from '../support/files.js';
import { startNvim } from '../support/nvim.js';

const QUIET = { vimrc: 'let g:elf_live = 0' };

test('a move reaches unopened query files, writes nothing, and is one undo step', async () => {
  const nvim = await startNvim(ELF_ARITHMETIC, QUIET);
  await nvim.ex('edit plus.elf');
  const before = await nvim.lines();
  await nvim.goTo('plus z');
  expect(await nvim.run('ElfArgument move 3 1')).toBe('Elf: Moved argument 3 of plus in 2 files. :wall saves them.');
  expect((await nvim.lines()).at(-1)).toBe('plus/s : plus (s P) (s M) N <- plus P M N.');
  expect(nvim.read('sums.quy')).toBe(ELF_ARITHMETIC['sums.quy']);
  await nvim.ex('silent wall');
  expect(nvim.read('sums.quy')).toBe('plus (s z) M N.\nD : plus N z z.\n');
  await nvim.ex('undo');
  expect(await nvim.lines()).toEqual(before);
});

test('an added argument can be removed again, and a refusal changes nothing', async () => {
  const plus = `${PLUS}%query 1 * plus z z N.\n`;
  const nvim = await startNvim({ ...ARITHMETIC, 'plus.elf': plus }, QUIET);
  await nvim.ex('edit plus.elf');
  await nvim.goTo('plus :');
  expect(await nvim.run('ElfArgument add 4 nat -> nat')).toBe('Elf: Added argument 4 of plus in 1 file, with 1 hole.');
  expect((await nvim.lines())[2]).toBe('plus/s : plus (s M) N (s P) N1 <- plus M N P N1.');
  await nvim.run('ElfArgument remove 4');
  expect(await nvim.run('ElfArgument move 1 4')).toContain('there is no position 4');
  expect(await nvim.run('ElfArgument remove 1 2')).toContain('takes add {n} {type}, remove {n} or move {n} {m}');
  expect(await nvim.lines()).toEqual(plus.trimEnd().split('\n'));
  expect(await nvim.call('getcompletion', 'ElfArgument m', 'cmdline')).toEqual(['move']);
  expect(await nvim.call('getcompletion', 'ElfArgument add 1 na', 'cmdline')).toEqual(['nat']);
});

test('CRLF stays in an argument of two lines, and a byte that is not UTF-8 is never rewritten', async () => {
  const mixed = Buffer.concat([
    Buffer.from('% \u00f8\nq : nat -> nat -> type.\n'),
    Buffer.from('b : q (s %{ \xe9 }% z) z.\n', 'latin1'),
  ]);
  const dos = 'p : nat -> nat -> type.\r\na : p (s\r\n z) z.\r\n';
  const nvim = await startNvim(
    { 'dos.elf': dos, 'mixed.elf': mixed, 'nat.elf': NAT, 'sources.cfg': 'nat.elf\ndos.elf\nmixed.elf\n' },
    QUIET,
  );
  await nvim.run('ElfArgument move 1 2');
  await nvim.ex('silent write');
  expect(nvim.read('dos.elf')).toBe('p : nat -> nat -> type.\r\na : p z (s\r\n z).\r\n');
  await nvim.ex('edit mixed.elf');
  await nvim.goTo('q :');
  expect(await nvim.run('ElfArgument move 1 2')).toContain('not in UTF-8');
  expect(await nvim.eval('&modified')).toBe(0);
});

test('a removal leaves the comments inside the type of the argument', async () => {
  const nvim = await startNvim({ 'a.elf': `${NAT}p : {x % One.\n : nat} (nat %{ Two. }% -> nat) -> type.\n` }, QUIET);
  await nvim.goTo('p :');
  await nvim.run('ElfArgument remove 2');
  await nvim.run('ElfArgument remove 1');
  expect((await nvim.lines()).slice(-2)).toEqual(['p : % One.', '  %{ Two. }% type.']);
});

test('a moved line keeps its end among mixed ones, and a removed argument leaves its comments', async () => {
  const text = 'p : nat -> nat -> type.\na : p (s % One.\r\n (s\n z)) z.\r\n';
  const nvim = await startNvim({ 'a.elf': text, 'nat.elf': NAT, 'sources.cfg': 'nat.elf\na.elf\n' }, QUIET);
  for (const [change, after] of [
    ['move 1 2', 'p : nat -> nat -> type.\na : p z (s % One.\r\n (s\n z)).\r\n'],
    ['move 2 1', text],
    ['remove 1', 'p : nat -> type.\na : p % One.\r\n  z.\r\n'],
  ]) {
    await nvim.run(`ElfArgument ${change}`);
    await nvim.ex('silent write');
    expect(nvim.read('a.elf')).toBe(after);
  }
});
