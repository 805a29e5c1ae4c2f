import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BROKEN_PLUS, NAT, PLUS, TWELF } from '../support/nvim-projects.js';
import { eventually, ROOT, NOTHING_ON_OPENING, startNvim } from '../support/nvim.js';

describe('messages', () => {
  test('keep their advice at 80 columns', async () => {
    const nvim = await startNvim({ 'notes.txt': '' }, { columns: 80 });
    await nvim.run('ElfCheckDeclaration');
    expect(nvim.screen.text().replace(/\s+/g, ' ')).toContain(
      'needs an Elf buffer. If this is one, :set filetype=twelf',
    );
    await nvim.keys('l');
    await eventually(async () => expect(await nvim.eval('len(nvim_list_wins())')).toBe(1));
    await eventually(() => expect(nvim.screen.rows().at(-1)).toContain('… If this is one, :set filetype=twelf'));
  });

  test('leave the status line alone if they fit the last row', async () => {
    const nvim = await startNvim(TWELF, { columns: 80, vimrc: 'set showcmd laststatus=2' });
    const text = 'word '.repeat(14).trim();
    await nvim.ex(`lua require('elf.message').show({ text = '${text}', level = 'info' })`);
    await eventually(() =>
      expect(nvim.screen.rows().slice(-2)).toEqual([expect.stringContaining('.elf'), `Elf: ${text}`]),
    );
    expect(await nvim.eval('&showcmd')).toBe(1);
  });

  test('show under cmdheight=0, without a prompt', async ({ skip }) => {
    const nvim = await startNvim(TWELF, { columns: 80 });
    if (!(await nvim.call('has', 'nvim-0.8'))) skip();
    await nvim.ex('set cmdheight=0');
    for (const [command, shown] of [
      ['ElfCheckConfig', /Elf: .*OK/],
      [`ElfSearch ${'absent '.repeat(20)}end`, /No matches[^]*end/],
    ] as const) {
      expect(await nvim.run(command)).toMatch(shown);
      await nvim.ex('redraw!');
      expect(nvim.screen.text()).toMatch(shown);
    }
  });

  test('tell of an idle host that dies', async () => {
    const nvim = await startNvim(TWELF, { vimrc: 'let g:elf_highlight_names = 0' });
    await nvim.run('ElfQuit');
    process.kill(await nvim.hostPid(), 'SIGKILL');
    await eventually(async () => expect((await nvim.messages()).at(-1)).toContain('host stopped'));
  });
});

test("a float breaks between words, says that it is clipped, and follows 'winborder'", async () => {
  const comment = `% ${'plus/zero-left '.repeat(12)}\n${'% more\n'.repeat(40)}`;
  const nvim = await startNvim({ 'a.elf': `${comment}a : type.\n` }, { columns: 80 });
  const hasWinborder = await nvim.call('exists', '+winborder');
  if (hasWinborder) await nvim.ex('set winborder=double');
  await nvim.run('ElfTypeConst a');
  await nvim.ex('redraw');
  const border = hasWinborder ? '║' : '│';
  const inside = nvim.screen.rows().flatMap((row) => row.split(border).slice(1, 2));
  expect(inside.join(' ').match(/plus\/zero-left/g)).toHaveLength(12);
  expect(inside.at(-1)).toMatch(/↓ \d+ more: CTRL-W w/);
  await nvim.keys('<C-W>wG');
  await eventually(() => expect(nvim.screen.text()).toMatch(/^[^↓]*a\.elf:42[^↓]*$/));
});

test(':q on the last source window takes our panes with it, but no window of the user', async () => {
  const nvim = await startNvim({ ...TWELF, 'plus.elf': BROKEN_PLUS });
  await nvim.ex('tab split');
  await nvim.run('ElfOutline | ElfCheckConfig!', 2);
  await nvim.ex('split | quit');
  expect(await nvim.eval('winnr("$")')).toBe(4);
  await nvim.ex('quit');
  expect(await nvim.eval('tabpagenr("$")')).toBe(1);
  await nvim.run('ElfServerDisplay');
  await nvim.keys(':q<CR>');
  await eventually(() => expect(nvim.process.exitCode).toBe(0));
});

test('a buffer of another revision gets no errors, and keeps its outline', async () => {
  const nvim = await startNvim(TWELF);
  await nvim.run('ElfCheckConfig');
  await nvim.ex(`new fugitive://${nvim.folder}/.git//0/plus.elf`);
  await nvim.setLine(1, PLUS.split('\n')[1]);
  await nvim.ex('set nomodified filetype=twelf');
  for (const command of ['ElfCheckConfig', 'ElfCheckFile', 'ElfCheckDeclaration', 'ElfType'])
    expect(await nvim.run(command)).toContain('another revision');
  await nvim.run('ElfOutline');
  expect(await nvim.eval('len(getloclist(0))')).toBe(1);
  await nvim.run('ElfRestart');
  expect(await nvim.quickfix()).toEqual([]);
  expect(await nvim.lua('return vim.diagnostic.get()')).toEqual([]);
});

test('the first CTRL-] returns during the build, and jumps after it', async () => {
  const nvim = await startNvim(TWELF, { vimrc: NOTHING_ON_OPENING });
  const launcher = `
    console.error('progress: building');
    const neovim = process.ppid;
    const timer = setInterval(() => {
      if (process.ppid !== neovim) process.exit();
      if (!require('fs').existsSync(${JSON.stringify(nvim.path('built'))})) return;
      clearInterval(timer);
      require(${JSON.stringify(`${ROOT}/scripts/launch-host.cjs`)});
    }, 10);`;
  writeFileSync(nvim.path('launcher.cjs'), launcher);
  await nvim.lua("require('elf.host').launcher = ...", nvim.path('launcher.cjs'));
  await nvim.goTo('nat ->');
  await nvim.keys('<C-]>:let g:typed = 1<CR>');
  await eventually(async () => expect(await nvim.eval('get(g:, "typed")')).toBe(1));
  expect(await nvim.eval('v:errmsg')).toBe('');
  await nvim.keys('<C-]>');
  await nvim.here();
  writeFileSync(nvim.path('built'), '');
  await eventually(async () => expect(await nvim.here()).toBe('nat.elf:1:1'));
  expect(await nvim.eval('gettagstack().length')).toBe(1);
});

test(":ElfAddFile starts a configuration where there is none, and leaves another program's alone", async () => {
  const nvim = await startNvim({ 't/nat.elf': NAT, 't/plus.elf': PLUS, 'e/nat.elf': NAT });
  expect(await nvim.run('ElfAddFile')).toContain('Started t/sources.cfg');
  await nvim.open('t/plus.elf');
  await nvim.run('ElfAddFile');
  expect(nvim.read('t/sources.cfg')).toBe('nat.elf\nplus.elf\n');
  expect(await nvim.run('ElfCheckConfig')).toContain('OK');

  await nvim.open('e/nat.elf');
  await nvim.run('ElfAddFile static');
  expect([nvim.read('e/CONFIG'), existsSync(nvim.path('e/sources.cfg'))]).toEqual(['-static nat.elf\n', false]);

  mkdirSync(nvim.path('b'));
  writeFileSync(nvim.path('b/sources.cfg'), '[buildout]\n');
  await nvim.open('b/a.elf');
  expect(await nvim.run('ElfAddFile')).toContain('left alone');
  expect(nvim.read('b/sources.cfg')).toBe('[buildout]\n');
});
