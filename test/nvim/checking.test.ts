import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BROKEN_PLUS, ELF, NAT, PLUS, TWELF } from '../support/nvim-projects.js';
import { startNvim } from '../support/nvim.js';

const BROKEN = { ...TWELF, 'plus.elf': BROKEN_PLUS };
const ERRORS = ['plus.elf:6.14-6.18', 'plus.elf:8.14-8.19'];

describe(':ElfCheckConfig', () => {
  test('lists each error once, at its subterm, and goes to the first', async () => {
    const nvim = await startNvim(BROKEN);
    await nvim.open('nat.elf');
    await nvim.ex('cd /');
    expect(await nvim.run('ElfCheckConfig')).toContain('2 errors');
    expect(await nvim.quickfix()).toEqual(ERRORS);
    expect(await nvim.eval('getqflist()[0].text')).toMatch(/expected: nat.*found: bool/i);
    expect(await nvim.here()).toBe('plus.elf:6:14');
    expect(await nvim.highlighted()).toBe('true');
    expect(await nvim.status()).toBe('2 errors | bad');
    await nvim.ex('cnext');
    expect(await nvim.here()).toBe('plus.elf:8:14');
  });

  test('a clean check empties the list and closes its window, and an edit to any file outdates it', async () => {
    const nvim = await startNvim(BROKEN, { vimrc: 'let g:elf_save_silently = 1 | let g:elf_live = 0' });
    await nvim.run('ElfCheckConfig');
    await nvim.ex('6,$delete');
    expect(await nvim.run('ElfCheckConfig')).toContain('OK');
    expect(nvim.read('plus.elf')).toBe(PLUS);
    expect(await nvim.quickfix()).toEqual([]);
    expect(await nvim.eval('getqflist({"winid": 0}).winid')).toBe(0);
    expect(await nvim.status()).toMatch(/^OK/);
    await nvim.open('nat.elf');
    await nvim.setLine(1, '');
    await nvim.open('plus.elf');
    expect(await nvim.status()).toMatch(/^edited since the check/);
  });

  test('leaves the cursor alone under g:elf_jump_to_error = 0, or if the user has moved', async () => {
    const nvim = await startNvim(BROKEN);
    await nvim.run('ElfCheckConfig | call cursor(2, 1)');
    expect(await nvim.here()).toBe('plus.elf:2:1');
    await nvim.run('let g:elf_jump_to_error = 0 | ElfCheckConfig');
    expect(await nvim.here()).toBe('plus.elf:2:1');
    expect(await nvim.quickfix()).toEqual(ERRORS);
  });

  test.each([
    ['y', `${PLUS}bad : true.\n`, /error/],
    ['n', PLUS, /error.*unsaved/],
    ['c', PLUS, /^(?!Elf)/],
  ])('asks before saving; the reply %s', async (reply, onDisk, message) => {
    const nvim = await startNvim(TWELF);
    await nvim.call('append', '$', 'bad : true.');
    const said = await nvim.during(async () => {
      await nvim.keys('\\c');
      await nvim.untilPrompt();
      await nvim.keys(reply);
    });
    expect(said).toMatch(message);
    expect(nvim.read('plus.elf')).toBe(onDisk);
    expect(await nvim.quickfix()).toHaveLength(reply === 'c' ? 0 : 1);
  });

  test('a result that rests on trust is no clean proof', async () => {
    const proof = `${NAT}p : nat -> type.\n%mode p +N.\n%worlds () (p _).\n%trustme %total N (p N).\n`;
    const nvim = await startNvim({ 'proof.elf': proof });
    expect(await nvim.run('ElfCheckConfig')).toContain('1 error');
    await nvim.ex('let g:elf_unsafe = 1');
    expect(await nvim.run('ElfCheckConfig')).toMatch(/trust/);
    expect(await nvim.quickfix()).toEqual([]);
    expect(await nvim.status()).toMatch(/^rests on trust/);
    expect((await nvim.pane('server')).join('\n')).toMatch(/proof.elf:9.* Warning/);
  });

  test('two projects keep their own lists and verdicts, and the user keeps theirs', async () => {
    const nvim = await startNvim({
      'a/a.elf': 'a : b.\n',
      'a/sources.cfg': 'a.elf',
      'b/b.elf': NAT,
      'b/sources.cfg': 'b.elf',
    });
    await nvim.call('setqflist', [{ text: 'mine' }]);
    await nvim.run('ElfCheckConfig');
    await nvim.run('ElfCheckConfig');
    await nvim.open('b/b.elf');
    await nvim.run('ElfCheckConfig');
    expect(await nvim.eval("map([1, 2, 3], \"getqflist({'nr': v:val, 'size': 0}).size\")")).toEqual([1, 1, 0]);
    await nvim.open('a/a.elf');
    expect(await nvim.status()).toBe('1 error | a');
  });

  test('notices a file that changed on disk', async () => {
    const nvim = await startNvim(TWELF);
    await nvim.run('ElfCheckConfig');
    writeFileSync(nvim.path('plus.elf'), BROKEN_PLUS);
    await nvim.ex('call system("touch -t 203001010000 plus.elf")');
    await nvim.run('ElfCheckConfig');
    expect(await nvim.quickfix()).toEqual(ERRORS);
    expect(await nvim.highlighted()).toBe('true');
  });

  test('checks a buffer that has no file', async () => {
    const nvim = await startNvim();
    await nvim.ex('set filetype=twelf');
    await nvim.setLine(1, 'ℕ : type. z : ℕ. w : z.');
    await nvim.run('ElfCheckConfig');
    expect(await nvim.eval('map(getqflist(), "[v:val.bufnr, v:val.col]")')).toEqual([[1, 26]]);
  });

  test('a configuration that does not exist is one message', async () => {
    const nvim = await startNvim(TWELF);
    expect(await nvim.run('ElfCheckConfig other.cfg')).toMatch(/other.cfg does not exist/);
  });
});

test(':ElfCheckFile saves, and checks no further than the file', async () => {
  const nvim = await startNvim({ ...TWELF, 'queries.elf': 'later : wrong.\n' }, { vimrc: 'let g:elf_live = 0' });
  await nvim.call('append', '$', 'more : plus z z z.');
  expect(await nvim.run('ElfCheckFile!')).toContain('OK');
  expect(nvim.read('plus.elf')).toContain('more');
  expect(await nvim.isShown('elf://server')).toBe(true);
  await nvim.open('sources.cfg');
  expect(await nvim.status()).toBe('unchecked');
});

test(':ElfCheckFile in another kind of file checks nothing', async () => {
  const nvim = await startNvim({ ...TWELF, 'notes.txt': 'a : b.' });
  await nvim.run('ElfCheckConfig');
  await nvim.open('notes.txt');
  expect(await nvim.run('ElfCheckFile')).toContain('needs an Elf buffer');
});

describe('declarations and queries', () => {
  test(':ElfCheckDeclaration shows the reconstruction of unsaved text', async () => {
    const nvim = await startNvim(TWELF);
    await nvim.setLine(4, 'zero : plus z K K.');
    await nvim.goTo('zero');
    expect(await nvim.run('ElfCheckDeclaration')).toContain('OK');
    expect(await nvim.float()).toMatch(/zero : .*plus z K K/);
    expect(nvim.read('plus.elf')).toBe(PLUS);
  });

  test(':ElfCheckDeclaration lists its own errors only, beside those of the configuration', async () => {
    const nvim = await startNvim(BROKEN);
    await nvim.run('ElfCheckConfig');
    await nvim.goTo('fine');
    await nvim.run('ElfCheckDeclaration');
    expect(await nvim.quickfix()).toEqual(ERRORS);
    await nvim.goTo('worse');
    await nvim.run('ElfCheckDeclaration');
    expect(await nvim.quickfix()).toEqual([ERRORS[1]]);
    expect(await nvim.highlighted()).toBe('minus');
  });

  test(':ElfCheckQuery checks a query and does not run it', async () => {
    const nvim = await startNvim(ELF);
    await nvim.goTo('forever');
    expect(await nvim.run('ElfCheckQuery')).toBe('Elf: The query is OK.');
    await nvim.setLine(4, 'plus true z z.');
    await nvim.run('ElfCheckQuery');
    expect(await nvim.quickfix()).toEqual(['plus.quy:4.6-4.10']);
  });

  test(':ElfQueryMode is on by itself in a query file, and toggles', async () => {
    const nvim = await startNvim(ELF);
    expect(await nvim.run('ElfCheckDeclaration')).toBe('Elf: The query is OK.');
    expect(await nvim.run('ElfQueryMode')).toContain('off');
    await nvim.setLine(1, 'four : nat.');
    expect(await nvim.run('ElfCheckDeclaration')).toBe('Elf: The declaration is OK.');
    await nvim.open('plus.elf');
    await nvim.call('append', '$', 'plus z z X.');
    await nvim.ex('$');
    expect(await nvim.run('ElfCheckDeclaration')).toContain('error');
    expect(await nvim.run('ElfQueryMode')).toContain('on');
    expect(await nvim.run('ElfCheckDeclaration')).toBe('Elf: The query is OK.');
    expect(await nvim.status()).toContain('query');
  });
});

describe(':ElfGotoError', () => {
  test('goes from the server buffer to the error on the line or below', async () => {
    const nvim = await startNvim(BROKEN);
    await nvim.run('ElfCheckConfig!');
    for (const [text, place] of [
      [':ElfCheckConfig', 'plus.elf:6:14'],
      ['plus.elf:8.14', 'plus.elf:8:14'],
      ['  found', 'plus.elf:6:14'],
    ]) {
      await nvim.ex('call win_gotoid(bufwinid("elf://server"))');
      await nvim.goTo(text);
      await nvim.press('<CR>');
      expect(await nvim.here()).toBe(place);
    }
  });

  test('elsewhere shows the current error in full', async () => {
    const nvim = await startNvim(BROKEN);
    expect(await nvim.run('ElfGotoError')).toContain('no error');
    await nvim.run('ElfCheckConfig');
    await nvim.ex('cnext | call cursor(1, 1)');
    await nvim.run('ElfGotoError');
    expect(await nvim.here()).toBe('plus.elf:8:14');
    expect(await nvim.float()).toMatch(/^Error: .*minus/);
  });
});
