import { describe, expect, test } from 'vitest';
import { BROKEN_PLUS, NAT, PLUS, TWELF } from '../support/nvim-projects.js';
import { eventually, type Nvim, startNvim } from '../support/nvim.js';

const BROKEN = { ...TWELF, 'plus.elf': BROKEN_PLUS };
const titleOfList = (nvim: Nvim) => nvim.eval('getqflist({"title": 0}).title');

describe('a result that comes after more keys', () => {
  test('neither extends an operator nor changes a selection', async () => {
    const nvim = await startNvim(BROKEN);
    await nvim.press('\\cV');
    expect(await nvim.eval('[mode(), line("v"), line(".")]')).toEqual(['V', 1, 1]);
    await nvim.press('<Esc>\\cd');
    await nvim.keys('d');
    expect(await nvim.lines()).toEqual(BROKEN_PLUS.split('\n').slice(1, -1));
    await eventually(async () => expect(await nvim.eval('getqflist({"winid": 0}).winid')).not.toBe(0));
  });

  test('asks nothing and saves nothing', async () => {
    const nvim = await startNvim(TWELF);
    expect(await nvim.press('\\cdd')).toContain('unsaved');
    await nvim.press('yyu\\sdd');
    expect(nvim.read('plus.elf')).toBe(PLUS);
    expect(await nvim.press('/nat<CR>\\rnat x<CR>l')).toContain('Nothing was replaced');
  });

  test('edits nothing', async () => {
    const nvim = await startNvim(TWELF);
    await nvim.goTo('N N');
    expect(await nvim.press('\\nK<CR>yl')).toContain('Nothing was changed');
    expect(await nvim.eval('&modified')).toBe(0);
  });
});

describe('keys that nobody typed', () => {
  test.each(["vim.cmd('normal! zz')", "vim.api.nvim_feedkeys('zz', 'n', false)"])('drop no edit: %s', async (keys) => {
    const nvim = await startNvim(TWELF);
    await nvim.goTo('N N');
    await nvim.during(() => nvim.lua(`vim.cmd('ElfRename K') ${keys}`));
    expect(await nvim.call('getline', 4)).toBe('plus/z : plus z K K.');
  });

  test('leave a long message on the screen', async () => {
    const nvim = await startNvim(TWELF, { columns: 30 });
    const windows = () => nvim.lua('return #vim.api.nvim_list_wins()');
    await nvim.run('ElfComplete 1');
    expect(await windows()).toBe(2);
    await nvim.ex('normal! zz');
    expect(await windows()).toBe(2);
    await nvim.keys('zz');
    await eventually(async () => expect(await windows()).toBe(1));
  });
});

test('the question about saving comes before the command returns, and names only its own files', async () => {
  const nvim = await startNvim({ ...TWELF, 'other/a.elf': NAT });
  for (const name of ['other/a.elf', 'nat.elf', 'plus.elf']) {
    await nvim.open(name);
    await nvim.call('append', '$', '% new');
  }
  await nvim.lua('vim.fn.confirm = function(question) vim.g.asked = question return 1 end');
  const asked = await nvim.lua("vim.cmd('ElfCheckConfig') return vim.g.asked");
  expect(asked).toBe('Save plus.elf, nat.elf before checking?');
  expect([nvim.read('nat.elf'), nvim.read('other/a.elf')]).toEqual([`${NAT}% new\n`, NAT]);
});

test(':ElfReplace is one undo step', async () => {
  const nvim = await startNvim({ 'a.elf': NAT });
  await nvim.press('\\rnat number<CR>');
  for (const key of 'yynl') await nvim.keys(key);
  await eventually(async () => expect((await nvim.messages()).at(-1)).toContain('Made 3'));
  await nvim.keys('u');
  expect(await nvim.lines()).toEqual(NAT.trimEnd().split('\n'));
});

describe('quickfix lists', () => {
  test("the user's list and its window outlast a clean check and late errors, which \\= still finds", async () => {
    const nvim = await startNvim(TWELF, { vimrc: 'let g:elf_save_silently = 1' });
    await nvim.ex('vimgrep /nat/j nat.elf | copen | wincmd p');
    await nvim.run('ElfCheckConfig');
    expect(await titleOfList(nvim)).toContain('vimgrep');
    expect(await nvim.eval('getqflist({"winid": 0}).winid')).not.toBe(0);
    await nvim.call('append', '$', 'bad : true.');
    await nvim.press('\\cl');
    expect(await titleOfList(nvim)).toContain('vimgrep');
    await nvim.press('\\=');
    expect(await nvim.here()).toBe('plus.elf:6:7');

    await nvim.ex("call setqflist([{'text': 'mine'}], 'r') | 6delete");
    await nvim.run('ElfCheckConfig');
    expect(await nvim.eval('map(getqflist(), "v:val.text")')).toEqual(['mine']);
  });

  test('without live checks, \\= says that an error is older than the text', async () => {
    const nvim = await startNvim(BROKEN, { vimrc: 'let g:elf_live = 0' });
    await nvim.run('ElfCheckConfig');
    expect(await nvim.float()).not.toContain('last edit');
    await nvim.press('cwz<Esc>\\=');
    expect(await nvim.float()).toContain('before your last edit');
  });

  test('a mended error leaves the list and \\=, and the others follow their text', async () => {
    const nvim = await startNvim(BROKEN);
    await nvim.run('ElfCheckConfig');
    await nvim.keys('cwz<Esc>GI  <Esc>ggO<Esc>');
    await eventually(async () => expect(await nvim.quickfix()).toEqual(['plus.elf:9.16-9.21']));
    await nvim.press('\\=');
    expect(await nvim.highlighted()).toBe('minus');
    expect(await nvim.float()).toMatch(/^Error: .*minus/);
    await nvim.keys('cwz<Esc>');
    await eventually(async () => expect(await nvim.eval('[getqflist(), winnr("$")]')).toEqual([[], 1]));
    expect(await nvim.press('\\=')).toContain('no error');
  });
});
