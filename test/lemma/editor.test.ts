import { expect, test } from 'vitest';
import { commute, NUMBERS } from '../prove/support.js';
import { codeActionsOn } from '../support/code-actions.js';
import { eventually, NOTHING_ON_OPENING, startNvim } from '../support/nvim.js';

const TEXT = `% 𝔸\n${NUMBERS}${commute('commute/z : commute plus/z _.\n')}`;

test(':ElfLemma makes a lemma of a hole, and writes the standard one that is picked, each as one undo step', async () => {
  const nvim = await startNvim({ 'a.elf': TEXT }, { vimrc: NOTHING_ON_OPENING });
  const buffer = async () => `${(await nvim.lines()).join('\n')}\n`;
  await nvim.goTo('commute/z');
  expect(await nvim.run('ElfLemma zero')).toContain('Stated and proved zero');
  expect(await buffer()).toContain('commute/z : commute plus/z D <- zero _ D.');
  await nvim.ex('undo');
  expect(await buffer()).toBe(TEXT);

  await nvim.lua('vim.ui.select = function(items, _, choose) pick = function() choose(items[#items]) end end');
  await nvim.goTo('plus :');
  await nvim.press('\\L');
  await nvim.lua('pick()');
  await eventually(async () => expect(await buffer()).toContain('%total N1 (plus-exists N1 _ _).'));
  expect(await buffer()).not.toContain('plus-unique');
  await nvim.ex('undo');
  expect(await buffer()).toBe(TEXT);
});

test('both are code actions', async () => {
  const client = await codeActionsOn(TEXT);
  for (const [place, title, written] of [
    ['_.', 'Make a lemma of this hole', 'plus-z : {N:nat} plus N z N -> type.'],
    ['plus :', 'State and prove plus-unique', '%total D1 (plus-unique D1 _ _).'],
  ]) {
    const actions = await client.offeredAt(place);
    await client.choose(actions.find((action) => action.title === title));
    expect(client.edited).toContain(written);
  }
});
