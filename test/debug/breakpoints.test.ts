import { expect, test } from 'vitest';
import { TWELF } from '../support/nvim-projects.js';
import { eventually, type Nvim, startNvim } from '../support/nvim.js';
import { atWork, steps } from './support.js';

const signed = (nvim: Nvim, lines: string[]) =>
  eventually(async () =>
    expect(
      await nvim.eval(`map(sign_getplaced('%', {'group': 'elf_breakpoints'})[0].signs, 'getline(v:val.lnum)')`),
    ).toEqual(lines.map((start) => expect.stringMatching(`^${start}`))),
  );

test('a breakpoint is toggled at the cursor or by name, also in a file that is not open', async () => {
  const nvim = await startNvim(TWELF);
  await nvim.goTo('<- plus M N P', 4);
  expect(await nvim.press('\\b')).toContain('Breakpoint on plus/s');
  await nvim.run('ElfBreak plus');
  await signed(nvim, ['plus :', 'plus/s']);
  expect(await nvim.run('ElfBreak plus/s')).toContain('Removed');
  await signed(nvim, ['plus :']);
  await nvim.run('ElfBreak z');
  await nvim.open('nat.elf');
  await signed(nvim, ['z :']);
  expect(await nvim.run('ElfBreak absent')).toContain('absent is not declared');
  expect(await nvim.run('ElfBreak!')).toContain('2 breakpoints');
  await signed(nvim, []);
});

test('it follows its clause through edits, and outlasts the buffer', async () => {
  const nvim = await startNvim(TWELF);
  await nvim.run('ElfBreak plus/z');
  for (const [keys, lines] of [
    ['ggO% One more line.<Esc>', ['plus/z']],
    ['5Gdd', []],
    ['u', ['plus/z']],
    ['5Gddp', ['plus/z']],
    ['6G0cEbase<Esc>', ['base']],
    [':write | bwipeout | edit plus.elf<CR>', ['base']],
    [':edit<CR>', ['base']],
    ['ggdd', ['base']],
  ] as [string, string[]][]) {
    await nvim.keys(keys);
    await nvim.eval('0');
    await signed(nvim, lines);
  }
  await nvim.open('queries.elf');
  await nvim.run('ElfDebug');
  expect(await steps(nvim, 'c')).toContain('Goal 4 matches base, at a breakpoint');
});

test('it tells clauses of one name apart', async () => {
  const nvim = await startNvim({
    'a.elf':
      't : type. a : t. b : t.\np : t -> type.\n- : p a.\n- : p b.\nq : type.\n- : q <- p a <- p b.\n%query 1 * q.\n',
  });
  await nvim.goTo('- : p b');
  await nvim.run('ElfBreak');
  await nvim.goTo('%query');
  await nvim.run('ElfDebug');
  expect(await steps(nvim, 'c')).toContain('Goal 3 matches');
  expect(await atWork(nvim)).toBe('a.elf: p b');
});
