import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ELF, NAT, PLUS, TWELF } from '../support/nvim-projects.js';
import { eventually, startNvim } from '../support/nvim.js';

describe(':ElfConfigure', () => {
  test('chooses a configuration for its files, until another is chosen', async () => {
    const nvim = await startNvim({ ...TWELF, 'other.cfg': 'plus.elf\n' });
    expect(await nvim.run('ElfConfigure')).toBe('Elf: sources.cfg lists 3 files.');
    expect(await nvim.run('ElfConfigure other.cfg')).toBe('Elf: other.cfg lists 1 file.');
    expect(await nvim.run('ElfCheckConfig')).toMatch(/error.*other.cfg/);
    await nvim.run('ElfConfigure .');
    expect(await nvim.run('ElfCheckConfig')).toMatch(/OK.*sources.cfg/);
  });

  test('gives a scratch buffer a signature to query', async () => {
    const nvim = await startNvim(TWELF);
    await nvim.ex('enew | set filetype=twelf | call setline(1, "plus z z X.")');
    await nvim.run('ElfConfigure sources.cfg | ElfSolve', 2);
    expect((await nvim.pane('answers')).join('\n')).toContain('X = z');
  });

  test('reports a missing file at its line', async () => {
    const nvim = await startNvim({ ...TWELF, 'sources.cfg': 'nat.elf\ngone.elf\nplus.elf\n' });
    await nvim.run('ElfConfigure');
    expect(await nvim.quickfix()).toEqual(['sources.cfg:2.1-2.9']);
  });
});

describe(':ElfAddFile', () => {
  test('is offered once, at the first check', async () => {
    const nvim = await startNvim({ 'new.elf': 'a : type.\n', ...ELF });
    expect(await nvim.float()).toBeUndefined();
    await nvim.run('ElfCheckFile');
    expect(await nvim.float()).toContain(':ElfAddFile static|dynamic|query');
    await nvim.run('ElfCheckFile');
    expect((await nvim.messages()).join()).not.toContain('ElfAddFile');
  });

  test('keeps comments, order and line ends, and updates the open configuration', async () => {
    const config = '% Numbers\r\n-static nat.elf\r\n';
    const nvim = await startNvim({ CONFIG: config, 'nat.elf': NAT, 'plus.elf': PLUS });
    await nvim.open('plus.elf');
    expect(await nvim.run('ElfAddFile other')).toContain('static, dynamic or query');
    await nvim.run('ElfAddFile dynamic');
    expect(nvim.read('CONFIG')).toBe(`${config}-dynamic plus.elf\r\n`);
    expect(await nvim.call('getbufline', 'CONFIG', '$')).toEqual(['-dynamic plus.elf']);
    expect(await nvim.run('ElfAddFile static')).toContain('already lists');
  });

  test('asks for the kind only where it matters', async () => {
    const nvim = await startNvim({
      'e/a.elf': '',
      'e/CONFIG': '-static n.elf\n',
      't/a.elf': '',
      't/sources.cfg': 'n.elf\n',
    });
    await nvim.keys('\\a');
    await nvim.untilPrompt();
    await nvim.keys('2<CR>');
    await eventually(() => expect(nvim.read('e/CONFIG')).toBe('-static n.elf\n-dynamic a.elf\n'));
    await nvim.doneAtLeast(1);
    await nvim.open('t/a.elf');
    await nvim.run('ElfAddFile');
    expect(nvim.read('t/sources.cfg')).toBe('n.elf\na.elf\n');
    expect(await nvim.doneCount()).toBe(2);
  });

  test('leaves a configuration with unsaved changes alone', async () => {
    const nvim = await startNvim({ 'sources.cfg': 'nat.elf\n', 'nat.elf': NAT, 'plus.elf': PLUS });
    await nvim.call('append', 0, '% note');
    await nvim.open('plus.elf');
    expect(await nvim.run('ElfAddFile')).toContain('unsaved changes');
    expect(nvim.read('sources.cfg')).toBe('nat.elf\n');
  });
});

describe(':ElfTags', () => {
  test.each(['plus/s', '=>*', '\\', '/\\', 'ℕ', 'x≡y', 'a|b', '$x'])(
    'CTRL-] finds %s from another directory',
    async (name) => {
      const nvim = await startNvim({
        'a, b/uses/use.elf': `use : ${name}.\n`,
        'a, b/base.elf': `other : type.\n${name} : type.\n`,
        'a, b/CONFIGx': '-static base.elf\n-static uses/use.elf\n',
      });
      await nvim.ex('cd /');
      expect(await nvim.run('ElfTags')).toMatch(/Wrote 3 tags to .*tagsx/);
      await nvim.keys('0WW<C-]>');
      await eventually(async () => expect(await nvim.here()).toBe('base.elf:2:1'));
    },
  );

  test('a check refreshes the file only if it exists', async () => {
    const nvim = await startNvim(TWELF);
    await nvim.run('ElfCheckConfig');
    expect(existsSync(nvim.path('tags'))).toBe(false);
    await nvim.run('ElfTags');
    await nvim.call('append', '$', 'fresh : type.');
    await nvim.run('ElfCheckFile');
    expect(nvim.read('tags')).toMatch(/^fresh\t/m);
  });
});

describe('search and replace', () => {
  test(':ElfSearch covers the configuration, unsaved text included', async () => {
    const nvim = await startNvim({ ...TWELF, 'stray.elf': 'bool' }, { vimrc: 'set ignorecase' });
    await nvim.setLine(1, '% ℕ bool Bool');
    expect(await nvim.run('ElfSearch \\<bool\\>\\|^plus/s')).toContain('4 matches');
    expect(await nvim.quickfix()).toEqual([
      'nat.elf:4.1-4.5',
      'nat.elf:5.8-5.12',
      'plus.elf:1.7-1.11',
      'plus.elf:5.1-5.7',
    ]);
    expect(await nvim.run('ElfSearch \\(')).toMatch(/E54/);
    expect(await nvim.run('ElfSearch absent')).toContain('No matches');
  });

  test.each([
    ['nyyy', 'b : a.\nc : &\\1 -> &\\1.\n', 'd : &\\1.\n'],
    ['na', 'b : a.\nc : &\\1 -> &\\1.\n', 'd : &\\1.\n'],
    ['yq', 'b : &\\1.\nc : a -> a.\n', 'd : a.\n'],
    ['nl', 'b : a.\nc : &\\1 -> a.\n', 'd : a.\n'],
  ])(':ElfReplace with the replies %s', async (replies, first, second) => {
    const nvim = await startNvim({
      'one.elf': 'b : a.\nc : a -> a.\n',
      'two.elf': 'd : a.\n',
      'sources.cfg': 'one.elf\ntwo.elf\n',
    });
    await nvim.ex('autocmd User ElfDone call writefile([], "asking")');
    await nvim.ex('ElfReplace \\<a\\> &\\1');
    await eventually(() => expect(existsSync(nvim.path('asking'))).toBe(true));
    await nvim.keys(replies);
    await eventually(async () => expect((await nvim.messages()).at(-1)).toContain('Made'));
    await nvim.ex('wall');
    expect([nvim.read('one.elf'), nvim.read('two.elf')]).toEqual([first, second]);
    expect(await nvim.doneCount()).toBe(1);
  });
});
