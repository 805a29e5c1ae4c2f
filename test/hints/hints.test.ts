// Inlay hints, from the server and on the screen.
import { expect, test } from 'vitest';
import { folderWith, NAT, PLUS } from '../support/files.js';
import { eventually, nvimHas, startNvim } from '../support/nvim.js';
import { sharedServer } from '../support/programs.js';

/** The last line of `text`, with its hints between angle brackets. */
async function hinted(file: string, text: string) {
  const lines = text.split('\n');
  const place = { line: lines.length, column: 2 };
  const hints = await sharedServer().ask('hints', {
    file,
    buffers: [{ file, text }],
    range: { start: place, end: place },
  });
  let line = Buffer.from(lines.at(-1));
  for (const { position, label } of hints.toReversed()) {
    expect(position.line).toBe(lines.length);
    const at = position.column - 1;
    line = Buffer.concat([line.subarray(0, at), Buffer.from(`‹${label}›`), line.subarray(at)]);
  }
  return line.toString();
}

const LEMMA = `${NAT}${PLUS}lemma : plus A B C -> plus A (s B) (s C) -> type.\nall : (nat -> nat) -> type.\n`;

test.each([
  '𝕔 : plus N‹: nat› N M‹: nat›.',
  'd : plus z z z = plus/z‹{N = z}›.',
  'd : plus (s z) z (s z) = (plus/s‹{M = z, N = z, P = z}› (plus/z‹{N = z}›)).',
  '- : lemma‹{A = z, B = z, C = z}› (D : plus z z z) E‹: plus z (s z) (s z)›.',
  '- : all ([x‹: nat›] F‹: nat -> nat› x) <- {y‹: nat›} {w:nat} plus y w y.',
  '%block b : some {N‹: nat›} block {x:nat} {d : plus x N x}.',
  '%query 1 * plus X‹: nat› z z.',
  'ill : plus N plus/z z.',
  'half : plus (s N',
  '%mode plus +A +B -C.',
])('%s', async (expected) => {
  expect(await hinted(folderWith()('a.elf'), LEMMA + expected.replace(/‹.*?›/g, ''))).toBe(expected);
});

test('the hints of an unchanged item follow its place, and what it reads', async () => {
  const file = folderWith()('a.elf');
  const text = (above: string) => `${NAT}${above}\nc : p X.`;
  expect(await hinted(file, text('p : nat -> type.'))).toBe('c : p X‹: nat›.');
  expect(await hinted(file, text('\n\np : nat -> type.'))).toBe('c : p X‹: nat›.');
  expect(await hinted(file, text('q : nat -> type. p : q N -> type.'))).toBe('c : p‹{N = N1}› X‹: q N1›.');
  expect(await hinted(file, text('%name nat K. q : nat -> type. p : q N -> type.'))).toBe('c : p‹{N = K1}› X‹: q K1›.');
});

test.each(nvimHas('0.11') ? [1, 0] : [1])(
  ':ElfHints toggles them, and they follow edits (g:elf_lsp = %i)',
  async (lsp) => {
    const files = { 'a.elf': 'c : p X.\n', 'p.elf': `${NAT}p : nat -> type.\n`, 'sources.cfg': 'p.elf\na.elf\n' };
    const nvim = await startNvim(files, { vimrc: `set hidden | let g:elf_lsp = ${lsp}` });
    const shows = (line: string, type: string) => {
      const wanted = !type ? line : nvimHas('0.10') ? line.replace('X', `X: ${type}`) : `${line}  X : ${type}`;
      return eventually(async () => {
        await nvim.ex('redraw');
        expect(nvim.screen.rows()[0].trim()).toBe(wanted);
      });
    };
    await shows('c : p X.', '');
    expect(await nvim.run('ElfHints')).toContain('are on');
    await shows('c : p X.', 'nat');
    if (nvimHas('0.11')) expect(await nvim.lua('return vim.lsp.inlay_hint.is_enabled({ bufnr = 0 })')).toBe(lsp === 1);
    await nvim.setLine(1, 'other : p X.');
    await shows('other : p X.', 'nat');
    await nvim.ex("split p.elf | call setline(4, 'o : type. p : o -> type.') | close");
    await shows('other : p X.', 'o');
    expect(await nvim.run('ElfHints')).toContain('are off');
    await shows('other : p X.', '');
  },
);

const LONG = `${NAT}p : nat -> type.\n${Array.from({ length: 900 }, (_, at) => `c${at} : p X.\n`).join('')}`;

test.each(nvimHas('0.11') ? [1, 0] : [1])('in a long file they follow the view (g:elf_lsp = %i)', async (lsp) => {
  const nvim = await startNvim({ 'a.elf': LONG }, { vimrc: `let g:elf_lsp = ${lsp}` });
  await nvim.run('ElfHints');
  for (const at of [0, 899, 450, 0]) {
    await nvim.ex(`call search('^c${at} ') | normal! zt`);
    await eventually(async () => {
      await nvim.ex('redraw');
      expect(nvim.screen.rows()[0]).toMatch(new RegExp(`^c${at} : p X.*: nat`));
    });
  }
});

test('the hints of a whole file give way to other requests, and still come', async () => {
  const file = folderWith({ 'a.elf': LONG })('a.elf');
  const range = { start: { line: 1, column: 1 }, end: { line: 1000, column: 1 } };
  const order: string[] = [];
  const [hints] = await Promise.all(
    ['manyHints', 'live'].map((method) =>
      sharedServer()
        .ask(method, { file, range })
        .finally(() => order.push(method)),
    ),
  );
  expect(order).toEqual(['live', 'manyHints']);
  expect(hints.map(({ label }) => label)).toEqual(Array(900).fill(': nat'));
});

test('a clause with a thousand variables has its hints', async () => {
  const premises = Array.from({ length: 1000 }, (_, at) => ` <- plus X${at} z z`).join('');
  const line = await hinted(folderWith()('a.elf'), `${LEMMA}many : all F${premises}.`);
  expect(line.match(/X\d+‹: nat›/g)).toHaveLength(1000);
});
