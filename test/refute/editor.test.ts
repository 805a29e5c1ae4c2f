import { expect, test } from 'vitest';
import { eventually, startNvim } from '../support/nvim.js';
import { MISSING_CASE, NUMBERS, PAIRS } from './support.js';

const ENDLESS = `${NUMBERS}le : nat -> nat -> type. le/z : le z N. le/s : le (s M) (s N) <- le M N.
trans : le A B -> le B C -> le A C -> type. %mode trans +A +B -C.
`;

test(':ElfRefute shows text to paste, opens the debugger, stops when told, and follows an error', async () => {
  const nvim = await startNvim({ 'a.elf': PAIRS, 'true.elf': ENDLESS, 'case.elf': MISSING_CASE }, { columns: 80 });
  const pane = (name = 'counterexample'): Promise<string[]> => nvim.call('getbufline', `elf://${name}`, 1, '$');
  await nvim.goTo('keep :');
  expect(await nvim.press('\\R')).toContain('keep is false');
  expect(await nvim.here()).toBe('a.elf:17:1');
  expect((await nvim.lines()).join('\n')).toBe(PAIRS.trimEnd());
  expect((await pane()).join('\n')).toMatch(/E = fst \(pair unit zero\)[^]*no proof of: of zero one/);

  await nvim.call('append', '$', await pane());
  await nvim.ex('write');
  expect(await nvim.run('ElfCheckFile')).toMatch(/^Elf: OK/);

  await nvim.ex("call win_gotoid(bufwinid('elf://counterexample'))");
  await nvim.press('d');
  expect((await pane('debug')).join('\n')).toContain('of zero one');
  await nvim.run('ElfDebug quit');

  await nvim.ex("call win_gotoid(bufwinid('a.elf'))");
  await nvim.open('true.elf');
  await nvim.goTo('trans :');
  expect(await nvim.run('ElfRefute x')).toContain('takes a size');
  await nvim.run('ElfRefute 4');
  expect((await pane()).join('\n')).toMatch(
    /No counterexample to trans up to size 4, in \d+ cases\.\n% That is no proof/,
  );
  await nvim.ex('ElfRefute 200');
  await eventually(async () => expect(await nvim.status()).toMatch(/trans: size \d+, \d+ cases/));
  expect(await nvim.run('ElfInterrupt', 2)).toMatch(/nterrupted/);

  await nvim.open('case.elf');
  const messages = () => nvim.lua('return vim.tbl_map(function(d) return d.message end, vim.diagnostic.get(0))');
  await eventually(async () => expect(await messages()).toEqual([expect.stringMatching(/refuted:[^]*N = z/)]));
});
