// A rename through the language server is exact in every file, or refused whole.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { eventually, type Files, type Nvim, nvimHas, startNvim } from '../support/nvim.js';
import { ELF } from '../support/programs.js';

const latin1 = (text: string) => Buffer.from(text, 'latin1');
const text = (name: string) => `%{ é ℕ }% _ = ${name}.\n%{ 𝔸 }% _ = s ${name}.\n`;
const FORMS: Record<string, (name: string) => Buffer> = {
  'stray.elf': (name) => Buffer.concat([latin1('%{ é }% '), Buffer.from(text(name))]),
  'latin.elf': (name) => latin1(`%{ é ü }% _ = ${name}. % ß\n`),
  'cr.elf': (name) => Buffer.from(text(name).replaceAll('\n', '\r')),
  'cr-then-lf.elf': (name) => Buffer.from(text(name).replace('\n', '\r')),
  'cr.txt': (name) => Buffer.concat([latin1('% é\r'), Buffer.from(text(name).replaceAll('\n', '\r'))]),
  'mixed.elf': (name) => Buffer.from(text(name).replace('\n', '\r\n')),
  'dos.elf': (name) => Buffer.from(`\ufeff${text(name).replaceAll('\n', '\r\n')}`),
  'wide.elf': (name) => Buffer.from(`\ufeff${text(name)}`, 'utf16le'),
  'bare.elf': (name) => Buffer.from(text(name).trimEnd()),
};
const OWN_CLIENT = `lua vim.lsp.config('elf', { cmd = { '${ELF}', 'lsp' }, filetypes = { 'twelf' } }) vim.lsp.enable('elf')`;

async function start(names: string[], vimrc = '') {
  const files: Files = {
    'nat.elf': 'nat : type.\nz : nat.\ns : nat -> nat.\n',
    'sources.cfg': ['nat.elf', ...names].join('\n'),
    ...Object.fromEntries(names.map((name) => [name, FORMS[name]('z')])),
  };
  const nvim = await startNvim(files, { vimrc, columns: 200 });
  await eventually(async () => expect(await nvim.lua('return #vim.lsp.get_clients({ bufnr = 0 })')).toBe(1));
  await nvim.lua('vim.notify = function(text) vim.g.said = text end');
  await nvim.goTo('z :');
  return nvim;
}

const rename = (nvim: Nvim) => nvim.lua("vim.lsp.buf.rename('zero')");

async function expectRefusal(nvim: Nvim, reason: RegExp) {
  await rename(nvim);
  await eventually(async () => expect(await nvim.eval('get(g:, "said", "") . execute("messages")')).toMatch(reason));
  expect(await nvim.eval('getbufinfo({"bufmodified": 1})')).toEqual([]);
}

async function expectRenamed(nvim: Nvim, names: string[]) {
  await rename(nvim);
  await eventually(async () => expect(await nvim.call('getline', 2)).toBe('zero : nat.'));
  await nvim.ex('silent wall');
  for (const name of names)
    expect(readFileSync(nvim.path(name), 'latin1')).toBe(FORMS[name]('zero').toString('latin1'));
}

describe.skipIf(!nvimHas('0.11'))('grn', () => {
  test.each([false, true])('changes no other byte, however a file is stored (open: %s)', async (isOpen) => {
    const names = Object.keys(FORMS);
    const nvim = await start(names);
    for (const name of isOpen ? names.filter((each) => /^(?!bare).*elf$/.test(each)) : []) {
      await nvim.open(name);
      await eventually(async () => expect(await nvim.lua('return #vim.lsp.get_clients({ bufnr = 0 })')).toBe(1));
    }
    await nvim.open('nat.elf');
    await nvim.goTo('z :');
    await expectRenamed(nvim, names);
  });

  test.each([
    ["the plugin's client", ''],
    ["the user's client", OWN_CLIENT],
  ])('with %s, one buffer that cannot be changed stops it all', async (_, vimrc) => {
    const nvim = await start(['dos.elf', 'bare.elf'], vimrc);
    await nvim.ex("call bufload(bufadd('bare.elf')) | call setbufvar('bare.elf', '&modifiable', 0)");
    await expectRefusal(nvim, /Nothing was changed: bare.elf is read-only/);
  });

  test('is refused if Neovim reads a file otherwise', async () => {
    const nvim = await start(['bare.elf'], 'set fileencodings=cp1252,latin2');
    await expectRefusal(nvim, /bare.elf .* Neovim reads it in another encoding/);
  });

  test.each(['stray.elf', 'cr.elf'])(
    '`elf lsp` edits %s only once the client has said how it reads it',
    async (name) => {
      const nvim = await start([name], OWN_CLIENT);
      await expectRefusal(nvim, new RegExp(`Open ${name} first`));
      await nvim.open(name);
      await eventually(async () => expect(await nvim.lua('return #vim.lsp.get_clients({ bufnr = 0 })')).toBe(1));
      await nvim.open('nat.elf');
      await nvim.goTo('z :');
      await expectRenamed(nvim, [name]);
    },
  );
});

test('CTRL-] opens the very file, whatever wildcards its name has', async () => {
  const files = { 'b.elf': 'x : t.\n', 'a[1].elf': 't : type.\n', 'a(1).elf': '', 'sources.cfg': 'a[1].elf\nb.elf\n' };
  const nvim = await startNvim(files);
  await nvim.goTo('t.');
  await nvim.keys('<C-]>');
  await eventually(async () => expect(await nvim.here()).toBe('a[1].elf:1:1'));
});

test('a name in Latin-1 that cannot be read stops :ElfRename', async () => {
  const files = { 'a.elf': latin1('café : type.\n'), 'b.elf': latin1('c : café.\n'), 'sources.cfg': 'a.elf\nb.elf\n' };
  const nvim = await startNvim(files);
  expect(await nvim.run('ElfRename tea')).toContain('The name at b.elf:1.8 is not in UTF-8');
  expect(await nvim.lines()).toEqual(['café : type.']);
});
