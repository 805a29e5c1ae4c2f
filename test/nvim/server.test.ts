import { describe, expect, test } from 'vitest';
import { ELF, TWELF } from '../support/nvim-projects.js';
import { eventually, isAlive, type Nvim, startNvim } from '../support/nvim.js';

const log = async (nvim: Nvim) => (await nvim.pane('server')).join('\n');

test(':ElfServer starts one server, and :ElfQuit ends it', async () => {
  const nvim = await startNvim();
  const started = await nvim.run('ElfServer');
  const server = await nvim.serverPid();
  expect(started).toContain(`started, as process ${server}`);
  expect(await nvim.run('ElfServer')).toContain(`already running, as process ${server}`);
  await nvim.run('ElfQuit');
  await eventually(() => expect(isAlive(server)).toBe(false));
  expect(await nvim.run('ElfQuit')).toContain('not running');
});

test(':ElfRestart replaces a busy server, and restores the configuration', async () => {
  const nvim = await startNvim(ELF);
  await nvim.run('ElfCheckConfig');
  const server = await nvim.serverPid();
  await nvim.goTo('forever');
  await nvim.ex('ElfSolve');
  await eventually(async () => expect(await nvim.status()).toMatch(/^solving/));
  expect(await nvim.run('enew | ElfRestart', 2)).toMatch(/OK.*CONFIG/);
  expect(isAlive(server)).toBe(false);
});

test(':ElfServerDisplay shows the output, as much as :ElfChatter asks for', async () => {
  const nvim = await startNvim(TWELF);
  await nvim.run('ElfChatter 0 | ElfCheckConfig | ElfServerDisplay', 3);
  expect(await nvim.isShown('elf://server')).toBe(true);
  expect(await log(nvim)).not.toContain('plus/s :');
  await nvim.run('ElfChatter 2 | ElfCheckConfig', 2);
  expect(await log(nvim)).toContain('plus/s :');
  expect(await nvim.run('ElfChatter 3')).toContain('0, 1 or 2');
});

test(':ElfTrace adds to what a search says', async () => {
  const nvim = await startNvim(ELF, { vimrc: 'let g:elf_chatter = 0' });
  const sizes = [];
  for (const level of [0, 1, 2, 5]) {
    await nvim.ex('silent! bwipeout elf://server');
    await nvim.run(`ElfTrace ${level} | ElfSolve -1`, 2);
    sizes.push((await nvim.pane('server')).length);
  }
  expect(new Set(sizes).size).toBe(4);
  expect(sizes).toEqual(sizes.toSorted((one, other) => one - other));
  expect(await nvim.run('ElfTrace 6')).toContain('from 0 to 5');
});

describe('the top level', () => {
  const screen = async (nvim: Nvim): Promise<string> =>
    (
      await nvim.eval(
        `getbufline(filter(range(1, bufnr('$')), 'getbufvar(v:val, "&buftype") ==# "terminal"')[0], 1, '$')`,
      )
    ).join('\n');
  const shows = (nvim: Nvim, text: RegExp) => eventually(async () => expect(await screen(nvim)).toMatch(text));

  test(':ElfTop opens a terminal on the configuration, and returns to it', async () => {
    const nvim = await startNvim(TWELF);
    await nvim.run('ElfTop');
    await shows(nvim, /\?-/);
    await nvim.keys('plus z (s z) X.<CR>');
    await shows(nvim, /X = s z/);
    const terminal = await nvim.call('bufnr', '%');
    await nvim.press('<C-\\><C-n>:close | ElfTop<CR>');
    expect(await nvim.call('bufnr', '%')).toBe(terminal);
  });

  test(":ElfToTop sends the buffer's commands there", async () => {
    const nvim = await startNvim(ELF);
    await nvim.setLine(1, 'plus\tX Y (s (s z)).');
    await nvim.run('ElfToTop | ElfSolve 0', 2);
    await shows(nvim, /X = z/);
    await nvim.run('ElfMore');
    await shows(nvim, /X = s z/);
    await nvim.run('ElfStop');
    await shows(nvim, /yes/);
    await nvim.goTo('forever');
    await nvim.run('ElfSolve');
    await shows(nvim, /forever[^]*Solving/);
    await nvim.run('ElfInterrupt');
    await shows(nvim, /interrupt/i);
    await nvim.setLine(2, 'plus true z z.');
    await nvim.run('ElfCheckFile');
    await shows(nvim, /plus.quy:2.6-2.10 Error/);
    expect(await nvim.quickfix()).toEqual([]);
    expect(await nvim.status()).toContain('to top');

    expect(await nvim.run('wincmd b | ElfGotoError'), (await nvim.lines()).join('\n')).toBe('');
    expect(await nvim.here()).toBe('plus.quy:2:6');
    await nvim.run('ElfToTop | ElfCheckFile', 2);
    expect(await nvim.quickfix()).toEqual(['plus.quy:2.6-2.10']);
  });
});
