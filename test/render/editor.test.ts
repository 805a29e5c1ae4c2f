import { expect, test } from 'vitest';
import { eventually, NOTHING_ON_OPENING, startNvim } from '../support/nvim.js';
import { ARITHMETIC } from './support.js';

const WIDE = '型 : type.\n零 : 型.\n≤ : 型 -> 型 -> type.  %infix none 1 ≤.\n反射 : 零 ≤ 零.\n';

const FULL = `full : nat -> type.
leaf : full z.
node : full (s N) <- full N <- full N.
%solve big : full (${'s ('.repeat(12)}s z${')'.repeat(13)}.
`;

const FALSE = `zero : plus M N P -> plus M N M -> type.
%mode zero +D -E.
%worlds () (zero _ _).
%total {} (zero _ _).
`;

test('rules and derivations are drawn, and their names lead to the declarations', async () => {
  const files = {
    'uses.elf': `${WIDE}%solve two : plus (s z) (s z) N.\n%query 2 * plus M N (s z).\nplus/extra : plus (s z) z z.\n`,
    'plus.elf': ARITHMETIC,
    'sources.cfg': 'plus.elf\nuses.elf\n',
  };
  const nvim = await startNvim(files, { vimrc: NOTHING_ON_OPENING, columns: 80 });

  await nvim.open('plus.elf');
  await nvim.run('ElfRule plus');
  expect((await nvim.float()).match(/plus\/\w+/g)).toEqual(['plus/z', 'plus/s', 'plus/extra']);

  await nvim.open('uses.elf');
  await nvim.goTo('反射');
  await nvim.press('\\v');
  expect(await nvim.float()).toBe('─────── 反射\n零 ≤ 零');
  await nvim.run('set ambiwidth=double | ElfRule');
  expect(await nvim.float()).toBe('-------- 反射\n零 ≤ 零');
  await nvim.ex('set ambiwidth=single');

  await nvim.goTo('%solve');
  await nvim.press('\\D');
  await eventually(async () => expect(await nvim.call('bufname')).toBe('elf://derivation'));
  expect(await nvim.lines()).toEqual([
    '% two',
    'N = s (s z)',
    '    ────────────────── plus/z',
    '    plus z (s z) (s z)',
    '────────────────────────── plus/s',
    'plus (s z) (s z) (s (s z))',
  ]);
  await nvim.api.uiTryResize(30, 30);
  await eventually(async () => expect(await nvim.lines()).toContain('  plus/z  plus z (s z) (s z)'));
  await nvim.api.uiTryResize(80, 30);
  await eventually(async () => expect(await nvim.lines()).toHaveLength(6));
  await nvim.goTo('plus/s');
  await nvim.keys('<C-]>');
  await eventually(async () => expect(await nvim.here()).toBe('plus.elf:6:1'));
  await nvim.keys('<C-t>');
  await eventually(async () => expect(await nvim.here()).toMatch(/^uses\.elf:/));

  await nvim.goTo('%query');
  await nvim.run('ElfSolve 2');
  await nvim.ex("call win_gotoid(bufwinid('elf://answers'))");
  await nvim.goTo('M = s z');
  await nvim.press('D');
  await eventually(async () => expect((await nvim.lines())[0]).toBe('% Solution 2'));
  expect((await nvim.lines()).at(-1)).toBe('plus (s z) z (s z)');
});

test('a derivation of 16,383 steps is a folded outline, and a counterexample opens with one key', async () => {
  const nvim = await startNvim({ 'a.elf': ARITHMETIC + FALSE + FULL }, { vimrc: NOTHING_ON_OPENING });
  await nvim.goTo('%solve');
  await nvim.run('ElfDerivation');
  await eventually(async () => expect(await nvim.call('line', '$')).toBe(1 + 16_383));
  expect(await nvim.eval('[foldclosed(2), foldclosed(15) > 0, trim(getline(15))]')).toEqual([-1, 1, 'leaf  full z']);

  await nvim.ex('quit');
  await nvim.goTo('%total');
  await nvim.run('ElfRefute');
  await nvim.ex("call win_gotoid(bufwinid('elf://counterexample'))");
  await nvim.press('D');
  await eventually(async () => expect((await nvim.lines()).join('\n')).toMatch(/─ plus\/z\n *plus z \(s z\) \(s z\)/));
});
