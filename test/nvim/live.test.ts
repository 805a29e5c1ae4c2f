import { readdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BROKEN_PLUS, ELF, ENDLESS, NAT, PLUS, TWELF } from '../support/nvim-projects.js';
import { eventually, type Files, NOTHING_ON_OPENING, type Nvim, startNvim } from '../support/nvim.js';

/** Each as `file:line.col-line.col`, counted from 1. */
function diagnostics(nvim: Nvim): Promise<string[]> {
  return nvim.lua(`
    local found = vim.tbl_map(function(d)
      local name = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(d.bufnr), ':t')
      local level = d.severity == vim.diagnostic.severity.ERROR and '' or ' ' .. vim.diagnostic.severity[d.severity]
      return ('%s:%d.%d-%d.%d%s'):format(name, d.lnum + 1, d.col + 1, d.end_lnum + 1, d.end_col + 1, level)
    end, vim.diagnostic.get())
    table.sort(found)
    return found`);
}

const shows = (nvim: Nvim, ...expected: string[]) =>
  eventually(async () => expect(await diagnostics(nvim)).toEqual(expected));
const says = (nvim: Nvim, status: RegExp) => eventually(async () => expect(await nvim.status()).toMatch(status));

async function checked(files: Files = TWELF, vimrc = '') {
  const nvim = await startNvim(files, { vimrc });
  await nvim.run('ElfCheckConfig');
  await nvim.ex('messages clear');
  return nvim;
}

test.each(['bdelete', 'bunload', 'bwipeout'])(
  ':%s! of a hidden buffer drops its unsaved text, with no error',
  async (command) => {
    const nvim = await startNvim(TWELF);
    const errors = () => nvim.lua('return #vim.diagnostic.get(0)');
    await nvim.open('nat.elf');
    await nvim.setLine(2, 'zero : nat.');
    await nvim.open('plus.elf');
    await eventually(async () => expect(await errors()).toBe(1));
    await nvim.ex(`${command}! nat.elf`);
    await eventually(async () => expect(await errors()).toBe(0));
    expect(await nvim.eval('v:errmsg')).toBe('');
  },
);

test('a file is checked when it is opened, and nothing else happens', async () => {
  const files = { ...TWELF, 'plus.elf': BROKEN_PLUS, 'apart/a.elf': 'a : b.\n', 'apart/c.elf': 'c : d.\n', tags: '' };
  const nvim = await startNvim(files);
  await shows(nvim, 'plus.elf:6.14-6.18', 'plus.elf:8.14-8.19');
  await says(nvim, /^2 errors/);
  expect([await nvim.here(), await nvim.quickfix(), await nvim.doneCount()]).toEqual(['plus.elf:1:1', [], 0]);
  expect([await nvim.messages(), await nvim.eval('winnr("$")'), nvim.read('tags')]).toEqual([[], 1, '']);
  expect(readdirSync(nvim.folder)).toHaveLength(6);

  // A buffer that is only loaded waits until it is shown.
  await nvim.ex("call bufload(bufadd('apart/a.elf')) | edit apart/c.elf");
  await shows(nvim, 'c.elf:1.5-1.6', 'plus.elf:6.14-6.18', 'plus.elf:8.14-8.19');
  await nvim.ex('bwipeout c.elf plus.elf | buffer a.elf');
  await shows(nvim, 'a.elf:1.5-1.6');
});

test('an unsaved mistake is marked to the byte and goes when mended, in silence', async () => {
  const nvim = await checked();
  await nvim.call('setqflist', [{ text: 'mine' }]);
  await nvim.setLine(6, '𝕚λ : plus z true z.');
  await shows(nvim, 'plus.elf:6.17-6.21');
  expect(await nvim.lua('return vim.diagnostic.get()[1].message')).toMatch(/expected: +nat\n.*found: +bool/);
  await says(nvim, /^1 error/);
  await nvim.setLine(6, '𝕚λ : plus z z z.');
  await shows(nvim);
  await eventually(async () => expect(await nvim.status()).not.toMatch(/^edited/));
  expect(await nvim.eval('map(getqflist(), "v:val.text")')).toEqual(['mine']);
  expect([await nvim.doneCount(), await nvim.messages(), nvim.read('plus.elf')]).toEqual([1, [], PLUS]);
});

test('a half-typed declaration is one error, drawn while Insert mode lasts', async () => {
  const nvim = await checked();
  await nvim.keys('3Gohalf : plus (s ');
  await eventually(async () => expect(await diagnostics(nvim)).toEqual([expect.stringMatching(/^plus.elf:4/)]));
  const marks = `
    local count = 0
    for name, id in pairs(vim.api.nvim_get_namespaces()) do
      count = count + #vim.api.nvim_buf_get_extmarks(0, id, 0, -1, {}) * (name:find('underline') and 1 or 0)
    end
    return count + #vim.fn.sign_getplaced('%', { group = '*' })[1].signs`;
  expect(await nvim.lua(marks)).toBeGreaterThan(0);
  expect((await nvim.api.mode).mode).toBe('i');
});

test('a dependent file gets its errors, even if it is opened later', async () => {
  const nvim = await checked({ 'nat.elf': NAT, ...TWELF });
  await nvim.setLine(2, 'z : nat. bit : type.');
  await nvim.open('plus.elf');
  await nvim.setLine(6, 'on : bit.');
  await nvim.ex('write | buffer nat.elf | bwipeout plus.elf');
  await nvim.setLine(2, 'z : nat.');
  await says(nvim, /^1 error/);
  await nvim.open('plus.elf');
  expect(await diagnostics(nvim)).toEqual(['plus.elf:6.6-6.9']);
});

test("a command's errors are diagnostics when it is done, and any command starts live checking", async () => {
  const files = { ...TWELF, 'plus.elf': BROKEN_PLUS };
  const errors = ['plus.elf:6.14-6.18', 'plus.elf:8.14-8.19'];
  expect(await diagnostics(await checked(files))).toEqual(errors);
  for (const command of ['ElfTypeConst z', 'ElfServer']) {
    const nvim = await startNvim(files, { vimrc: NOTHING_ON_OPENING });
    await nvim.ex('let g:elf_live = 1');
    await nvim.run(command);
    await shows(nvim, ...errors);
  }
});

test('a result is never shown for other text than its own', async () => {
  const nvim = await checked();
  await nvim.lua(`
    _G.marked = {}
    vim.api.nvim_create_autocmd('DiagnosticChanged', { callback = function()
      for _, d in ipairs(vim.diagnostic.get(0)) do
        _G.marked[vim.fn.getline(d.lnum + 1):sub(d.col + 1, d.end_col)] = true
      end
    end })`);
  for (let shift = 0; shift < 25; shift++) {
    await nvim.setLine(6, `${' '.repeat(shift)}bad : plus z true z.`);
    await new Promise((resolve) => setTimeout(resolve, 55 + shift));
  }
  await shows(nvim, 'plus.elf:6.38-6.42');
  expect(await nvim.lua('return vim.tbl_keys(_G.marked)')).toEqual(['true']);
});

test('a query that never ends is marked as not checked, and holds nothing up', async () => {
  const nvim = await checked({ 'a.elf': ENDLESS });
  await nvim.call('append', '$', ['%query 1 * forever.', 'bad : nothing.']);
  await shows(nvim, 'a.elf:11.1-11.20 INFO', 'a.elf:12.7-12.14');
  await nvim.setLine(12, '');
  await says(nvim, /^1 not checked/);
});

test('a conversion that would never end is marked as not checked on opening, and :ElfInterrupt sees live work', async () => {
  const levels = Array.from(
    { length: 7 },
    (_, i) => `a${i + 1} = [x] a${i} (a${i} x). b${i + 1} = [x] b${i} (b${i} x).`,
  );
  const nvim = await startNvim({
    'a.elf': `t : type. l : t. n : t -> t -> t. same : t -> t -> type. refl : same T T.
a0 = [x] n x x. b0 = [x] n x x. ${levels.join(' ')}
p : same (a7 l) (b7 l) = refl.\n`,
  });
  await shows(nvim, 'a.elf:3.1-3.31 INFO');
  await says(nvim, /^1 not checked/);
  await nvim.call('append', '$', Array(500).fill('p : same (a7 l) (b7 l) = refl.'));
  // Any command sets the live check going again.
  await eventually(async () => {
    await nvim.run('ElfServer');
    await new Promise((resolve) => setTimeout(resolve, 600));
    expect(await nvim.run('ElfInterrupt')).toContain('Interrupted. Live checking rests');
  });
});

test('a paused search goes on with the clauses that it began with', async () => {
  const nvim = await startNvim(ELF);
  await nvim.run('ElfSolve');
  await nvim.open('plus.elf');
  await nvim.setLine(5, 'plus/s : plus true z z.');
  await shows(nvim, 'plus.elf:5.15-5.19');
  expect(await nvim.run('ElfMore')).toContain('2 solutions');
  expect((await nvim.pane('answers')).slice(-2)).toEqual(['X = s z,', 'Y = s z.']);
});

describe('outside the editor', () => {
  test('a file is changed, removed and restored', async () => {
    const nvim = await checked({ 'a.elf': 'one : nat.\n', 'nat.elf': NAT, 'sources.cfg': 'nat.elf\na.elf\n' });
    writeFileSync(nvim.path('nat.elf'), 'bool : type.\n');
    await shows(nvim, 'a.elf:1.7-1.10');
    rmSync(nvim.path('nat.elf'));
    await shows(nvim);
    await nvim.open('sources.cfg');
    await shows(nvim, 'sources.cfg:1.1-1.8');
    writeFileSync(nvim.path('nat.elf'), NAT);
    await says(nvim, /^OK/);
    expect(await diagnostics(nvim)).toEqual([]);
  });

  test('a nested configuration gains a file', async () => {
    const nvim = await checked({
      'a.elf': 'one : nat.\n',
      'nat.elf': NAT,
      'sources.cfg': 'x.cfg\na.elf\n',
      'x.cfg': '',
    });
    expect(await diagnostics(nvim)).toEqual(['a.elf:1.7-1.10']);
    writeFileSync(nvim.path('x.cfg'), 'nat.elf\n');
    await says(nvim, /^OK/);
  });

  function pointAt(nvim: Nvim, link: string, target: string) {
    symlinkSync(target, nvim.path('new-link'));
    renameSync(nvim.path('new-link'), nvim.path(link));
  }

  test.each([
    ['a listed file', 'lib.elf', 'lib.elf', '/lib.elf'],
    ["a listed file's folder", 'lib/lib.elf', 'lib', ''],
    ['a nested configuration', 'lib.cfg', 'lib.cfg', '/lib.cfg'],
  ])('the link to %s is pointed elsewhere, and back', async (_, listed, link, suffix) => {
    const libraries = { 'good/lib.elf': NAT, 'bad/lib.elf': '', 'good/lib.cfg': 'lib.elf', 'bad/lib.cfg': 'lib.elf' };
    const nvim = await startNvim({ 'a.elf': 'one : nat.\n', 'sources.cfg': `${listed}\na.elf\n`, ...libraries });
    await says(nvim, /^1 error/);
    pointAt(nvim, link, `good${suffix}`);
    await says(nvim, /^OK/);
    expect(await nvim.run('ElfCheckConfig')).toContain('OK');
    pointAt(nvim, link, `bad${suffix}`);
    await says(nvim, /^1 error/);
    await shows(nvim, 'a.elf:1.7-1.10');
  });

  test('the open file is itself a link that is pointed elsewhere', async () => {
    const nvim = await startNvim({ 'sources.cfg': 'a.elf\n', 'good.elf': NAT, 'bad.elf': 'one : nat.\n' });
    pointAt(nvim, 'a.elf', 'good.elf');
    await nvim.open('a.elf');
    await says(nvim, /^OK/);
    pointAt(nvim, 'a.elf', 'bad.elf');
    await says(nvim, /^1 error/);
    expect(await nvim.lines()).toEqual(['one : nat.']);
  });

  test.each([
    ['', /^1 error/],
    ['let g:elf_live = 0', /^edited since the check/],
  ])('a nearer configuration appears (%s)', async (vimrc, status) => {
    const files = { 'in/a.elf': 'one : nat.\n', 'nat.elf': NAT, 'sources.cfg': 'nat.elf\nin/a.elf\n' };
    const nvim = await checked(files, vimrc);
    await says(nvim, /^OK/);
    writeFileSync(nvim.path('in/sources.cfg'), 'a.elf\n');
    await says(nvim, status);
  });

  test('the configuration goes and comes back, as with two branches', async () => {
    const nvim = await checked({ 'a.elf': 'one : nat.\n', 'nat.elf': NAT, 'sources.cfg': 'nat.elf\na.elf\n' });
    rmSync(nvim.path('sources.cfg'));
    await says(nvim, /^1 error/);
    writeFileSync(nvim.path('sources.cfg'), 'nat.elf\na.elf\n');
    await says(nvim, /^OK/);
    expect(await diagnostics(nvim)).toEqual([]);
  });

  test("an open file is read again under 'autoread'", async () => {
    const nvim = await checked();
    writeFileSync(nvim.path('plus.elf'), BROKEN_PLUS);
    await shows(nvim, 'plus.elf:6.14-6.18', 'plus.elf:8.14-8.19');
    expect(await nvim.lines()).toHaveLength(8);
  });

  test('otherwise the marks fit the text in the buffer, until the user reads the file', async () => {
    const nvim = await checked(TWELF, 'set noautoread');
    writeFileSync(nvim.path('plus.elf'), BROKEN_PLUS);
    await nvim.setLine(1, '');
    await says(nvim, /^OK/);
    await nvim.ex('edit!');
    await shows(nvim, 'plus.elf:6.14-6.18', 'plus.elf:8.14-8.19');
  });
});

test.each(['edit!', 'bwipeout! | edit plus.elf'])(
  'text that :%s discards takes its errors with it',
  async (command) => {
    const nvim = await checked();
    await nvim.setLine(6, 'bad : nothing.');
    await says(nvim, /^1 error/);
    await nvim.ex(command);
    await says(nvim, /^OK/);
    expect(await diagnostics(nvim)).toEqual([]);
    await nvim.setLine(6, 'worse : nothing.');
    await shows(nvim, 'plus.elf:6.9-6.16');
  },
);

test('a renamed buffer leaves its project', async () => {
  const nvim = await checked();
  await nvim.setLine(6, 'bad : nothing.');
  await says(nvim, /^1 error/);
  await nvim.ex('file other.elf');
  expect(await diagnostics(nvim)).toEqual([]);
  await nvim.open('nat.elf');
  await says(nvim, /^OK/);
});

test('two projects are both followed', async () => {
  const nvim = await checked({ 'a/a.elf': 'a : type.\n', 'b/b.elf': 'b : type.\n' });
  await nvim.open('b/b.elf');
  await nvim.run('ElfCheckConfig');
  await nvim.ex("call setbufline('a.elf', 2, 'x : b.') | call setline(2, 'yy : a.')");
  await shows(nvim, 'a.elf:2.5-2.6', 'b.elf:2.6-2.7');
});

test('g:elf_live = 0 removes the marks, and a change on disk still outdates the verdict', async () => {
  const nvim = await checked({ ...TWELF, 'plus.elf': BROKEN_PLUS });
  await nvim.ex('let g:elf_live = 0 | call setline(1, "")');
  await shows(nvim);
  await nvim.ex('6,$delete | write');
  expect(await nvim.run('ElfCheckConfig')).toContain('OK');
  writeFileSync(nvim.path('nat.elf'), '');
  await says(nvim, /^edited since the check/);
  expect(await diagnostics(nvim)).toEqual([]);
});

test('a server that dies takes the marks with it, and only a command starts another', async () => {
  const nvim = await checked();
  const server = await nvim.serverPid();
  await nvim.setLine(6, 'bad : nothing.');
  await says(nvim, /^1 error/);
  process.kill(server, 'SIGKILL');
  await nvim.setLine(1, '% again');
  await shows(nvim);
  expect((await nvim.messages()).length).toBeLessThan(2);
  expect(await nvim.serverPid()).toBeUndefined();
  await nvim.run('ElfServer');
  await shows(nvim, 'plus.elf:6.7-6.14');
});

test('the marks go with the server, and come back with the next', async () => {
  const nvim = await checked({ ...TWELF, 'plus.elf': BROKEN_PLUS });
  await nvim.run('ElfQuit');
  await shows(nvim);
  await nvim.ex('8delete');
  await nvim.run('ElfServer');
  await shows(nvim, 'plus.elf:6.14-6.18');
});
