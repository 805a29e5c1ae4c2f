// Neovim's own LSP client, as the plugin attaches it.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { NUMBERS, zero } from '../prove/support.js';
import { BROKEN_PLUS, NAT, PLUS, TWELF } from '../support/nvim-projects.js';
import { childrenOf, eventually, type Files, type Nvim, nvimHas, ROOT, startNvim } from '../support/nvim.js';
import { ELF } from '../support/programs.js';

const clients = (nvim: Nvim): Promise<string[]> =>
  nvim.lua('return vim.tbl_map(function(client) return client.name end, vim.lsp.get_clients({ bufnr = 0 }))');
const becomes = (value: () => Promise<unknown>, expected: unknown) =>
  eventually(async () => expect(await value()).toEqual(expected));
const errorLines = (nvim: Nvim) =>
  nvim.lua('return vim.tbl_map(function(d) return d.lnum + 1 end, vim.diagnostic.get(0))');

async function attached(files: Files = TWELF, vimrc = '') {
  const nvim = await startNvim(files, { vimrc });
  await becomes(() => clients(nvim), ['elf.nvim']);
  return nvim;
}

/** Types `grr`, and comes back from the list that it fills. */
async function references(nvim: Nvim) {
  await nvim.call('setqflist', []);
  await nvim.keys('grr');
  await eventually(async () => expect(await nvim.quickfix()).not.toEqual([]));
  await nvim.ex('cclose');
  return (await nvim.quickfix()).map((entry) => entry.split('-')[0]);
}

describe.skipIf(!nvimHas('0.11'))('from Neovim 0.11 on', () => {
  test('the default keys work with no set-up, on the server of the commands, and ours stay', async () => {
    const nvim = await attached({ ...TWELF, 'plus.elf': BROKEN_PLUS });
    await becomes(() => errorLines(nvim), [6, 8]);
    await nvim.ex('6,$delete');
    await nvim.setLine(4, '%{ 𝔸 }% plus/z : plus z N N.');
    await nvim.goTo('z N');
    expect(await references(nvim)).toEqual(['nat.elf:2.1', 'plus.elf:4.26', 'queries.elf:1.30']);
    await nvim.keys('gO');
    await becomes(() => nvim.eval('len(getloclist(0))'), 3);
    await nvim.ex('lclose');

    await nvim.keys('grn');
    await nvim.untilPrompt();
    await nvim.keys('ero<CR>');
    await becomes(() => nvim.call('getline', 4), '%{ 𝔸 }% plus/z : plus zero N N.');
    expect(await nvim.call('getbufline', 'nat.elf', 2)).toEqual(['zero : nat.']);
    // The rename has loaded and changed other buffers, and the next request sees them.
    await becomes(() => references(nvim), ['nat.elf:2.1', 'plus.elf:4.26', 'queries.elf:1.30']);

    expect(await nvim.eval('[maparg("K", "n"), &omnifunc, &tagfunc]')).toEqual([
      '<Plug>(ElfType)',
      'elf#omnifunc',
      'elf#tagfunc',
    ]);
    expect(childrenOf(await nvim.call('getpid'))).toHaveLength(1);
    expect(childrenOf(await nvim.hostPid())).toHaveLength(1);
    expect(await nvim.doneCount()).toBe(0);
    await nvim.ex('setlocal filetype=text');
    await becomes(() => clients(nvim), []);
  });

  test('a code action is one undo step, and no edit reaches a text that it was not made for', async () => {
    const text = `${NAT}p : nat -> type. %mode p +N.\np/z : p z.\n`;
    const nvim = await attached({ 'a.elf': text, 'b.txt': 'b : nat = z.\n', 'sources.cfg': 'a.elf\nb.txt\n' });
    await nvim.lua('vim.ui.select = function(items, _, pick) _G.pick = function() pick(items[1]) end end');
    const offered = async () => {
      await nvim.lua('pick = nil');
      await nvim.goTo('p/z');
      await nvim.keys('gra');
      await becomes(() => nvim.lua('return pick ~= nil'), true);
    };
    await offered();
    await nvim.setLine(1, 'nat : type. % edited');
    await nvim.lua('pick()');
    expect(await nvim.lines()).toHaveLength(7);
    await offered();
    await nvim.keys(':lua pick()<CR>');
    await becomes(() => nvim.call('getline', '$'), 'p/s : p (s N).');
    await nvim.ex('undo');
    expect([await nvim.call('getline', 1), await nvim.call('line', '$')]).toEqual(['nat : type. % edited', 7]);

    await nvim.lua('vim.notify = function(text) _G.said = text end');
    await nvim.goTo('z : nat');
    await nvim.lua("vim.lsp.buf.rename('zero') vim.fn.setline(1, 'nat : type.')");
    await nvim.ex("call bufload(bufadd('b.txt')) | call setbufline('b.txt', 1, 'longer : nat = z.')");
    await nvim.lua("vim.lsp.buf.rename('zero')");
    await eventually(async () => expect(await nvim.lua('return said')).toMatch(/Save b.txt first/));
    expect(await nvim.call('getline', 2)).toBe('z : nat.');
  });

  test("with the help's recipe, CTRL-X CTRL-O asks the client", async () => {
    const [, recipe] = /with snippets: >\n([^]*?)\n</.exec(readFileSync(`${ROOT}/doc/elf-lsp.txt`, 'utf8')) ?? [];
    const nvim = await attached(
      { ...TWELF, 'plus.elf': `${PLUS}%mode plus +M +N -P.\n` },
      `lua << END\n${recipe}\nEND`,
    );
    const accept = async (keys: string) => {
      await nvim.keys(`${keys}<C-x><C-o>`);
      await becomes(() => nvim.call('pumvisible'), 1);
      expect(await nvim.eval('keys(complete_info().items[0].user_data)')).toEqual(['nvim']);
      await nvim.keys('<C-y>');
    };
    await accept('Go%to');
    await eventually(async () => expect(await nvim.call('getline', '$')).toMatch(/^%total (\w) \(plus \1 _ _\)\.$/));
    await accept('<Esc><Esc>od : plus z z z = plus/');
    await becomes(() => nvim.call('getline', '$'), 'd : plus z z z = plus/z');
  });

  test('grt goes to the family of a term, and gri lists its members', async () => {
    const nvim = await attached();
    await nvim.goTo('N N');
    await nvim.keys('grt');
    await becomes(nvim.here, 'nat.elf:1:1');
    await nvim.open('plus.elf');
    await nvim.goTo('plus M N P');
    await nvim.keys('gri');
    await becomes(() => nvim.quickfix(), ['plus.elf:4.1-4.7', 'plus.elf:5.1-5.7']);
  });

  test("another plugin's :normal does not drop the proof that a code action finds", async () => {
    const nvim = await attached({ 'a.elf': NUMBERS + zero() });
    await nvim.lua(`vim.ui.select = function(items, _, pick)
      pick(vim.iter(items):find(function(item) return item.action.title:find('Finish') end))
      vim.cmd('normal! zz')
    end`);
    await nvim.goTo('%total');
    await nvim.keys('gra');
    await eventually(async () => expect(await nvim.lines()).toContain('zero/z : zero z plus/z.'));
  });

  test.each(['hostPid', 'serverPid'] as const)('a request that meets a dead process is answered: %s', async (which) => {
    const nvim = await attached();
    await nvim.run('ElfCheckConfig');
    await nvim.goTo('z N');
    // A stopped process cannot answer, and its death is noticed only after the request.
    const pid = await nvim[which]();
    process.kill(pid, 'SIGSTOP');
    await nvim.lua('vim.lsp.buf.definition()');
    // The host answers this question alone, and has passed the request on by then.
    if (which === 'serverPid') await nvim.call('getcompletion', 'ElfComplete ', 'cmdline');
    process.kill(pid, 'SIGKILL');
    await becomes(nvim.here, 'nat.elf:2:1');
  });

  test('the client outlives the server and the host', async () => {
    const nvim = await attached();
    await nvim.setLine(6, 'unsaved : plus z true z.');
    await nvim.goTo('true');
    const found = ['nat.elf:5.1', 'plus.elf:6.18'];
    const id = () => nvim.lua('return vim.lsp.get_clients()[1].id');
    const before = await id();
    for (const command of ['ElfRestart', 'ElfQuit']) {
      await nvim.run(command);
      expect(await references(nvim)).toEqual(found);
      await becomes(() => errorLines(nvim), [6]);
    }
    for (const pid of [nvim.serverPid, nvim.hostPid]) {
      process.kill(await pid(), 'SIGKILL');
      await becomes(async () => (await pid()) ?? 'gone', 'gone');
      expect(await references(nvim)).toEqual(found);
    }
    expect(await id()).toBe(before);
  });

  test.each([
    ['by its command', `{ '${ELF}', 'lsp' }`],
    ['by its answer', `{ 'sh', '-c', 'exec "$0" lsp', '${ELF}' }`],
  ])("the user's own client, known %s, is the only one, and no error shows twice", async (_, command) => {
    const vimrc = `lua vim.lsp.config('elf', { cmd = ${command}, filetypes = { 'twelf' } }) vim.lsp.enable('elf')`;
    const nvim = await startNvim({ ...TWELF, 'plus.elf': BROKEN_PLUS }, { vimrc });
    await becomes(() => clients(nvim), ['elf']);
    await nvim.run('ElfCheckConfig');
    await becomes(() => errorLines(nvim), [6, 8]);
    expect(await clients(nvim)).toEqual(['elf']);
  });

  test('g:elf_lsp = 0 attaches none', async () => {
    const nvim = await startNvim({ ...TWELF, 'plus.elf': BROKEN_PLUS }, { vimrc: 'let g:elf_lsp = 0' });
    await becomes(() => errorLines(nvim), [6, 8]);
    expect(await clients(nvim)).toEqual([]);
  });
});
