import { describe, expect, test } from 'vitest';
import { EDITORS, quote } from '../support/editor.js';
import { nvimHas } from '../support/nvim.js';

const SIGNATURE = '% numbers\nnat : type.\nz : nat.\n';
const ABELLA = '%Sums\nSpecification "add".\nTheorem zero : forall N, {add z N N}.\n';
const BINARY = Buffer.from('\x7fELF\x02\x01\x01\0\0\0\0\n\x03', 'latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');

// Each case has a folder of its own: [case, file, content or null for a new file, filetype, neighbours].
const CASES = [
  ['a signature', 'a.elf', SIGNATURE, 'twelf'],
  ['a broken signature', 'a.elf', 'nat type', 'twelf'],
  ['queries', 'a.quy', 'plus z z N.\n', 'twelf'],
  ['a signature named like a configuration', 'CONFIG.elf', SIGNATURE, 'twelf'],
  ['a name full of Ex syntax', 'a|b %#$(c)\'".elf', SIGNATURE, 'twelf'],
  ['a new signature', 'a.elf', null, 'twelf'],
  ['UTF-16', 'a.elf', utf16('\ufeff' + SIGNATURE), 'twelf'],
  ['big-endian UTF-16', 'a.thm', utf16('\ufeff' + SIGNATURE).swap16(), 'twelf'],
  ['UTF-16 without a mark', 'a.elf', utf16(SIGNATURE), 'twelf'],
  ['Latin-1', 'a.thm', Buffer.from('% Schürmann\na : type.\n', 'latin1'), 'twelf'],
  ['an executable', 'a.elf', BINARY, ''],
  ['other binary data', 'a.elf', Buffer.from([1, 0, 0, 0, 0, 200, 7]), ''],
  ['theorems', 'a.thm', SIGNATURE, 'twelf'],
  ['theorems after prose', 'a.thm', '%{\nTheorem 1 says so.\n}%\nt : type.\n', 'twelf'],
  ['theorems about Type', 'a.thm', 'Type : type.\n', 'twelf'],
  ['theorems with CR line ends', 'a.thm', SIGNATURE.replaceAll('\n', '\r'), 'twelf'],
  ['Abella', 'a.thm', ABELLA, ''],
  ['Abella after a comment', 'a.thm', '/*\nnote : this\n*/\nKind nat type.\n', ''],
  ['TeX', 'a.thm', '\\contentsline {theorem}{{1}}{2}\n', ''],
  ['new theorems', 'a.thm', null, 'twelf'],
  ['new theorems beside Abella', 'a.thm', null, '', { 'b.thm': ABELLA }],
  ["Twelf's configuration", 'sources.cfg', '% all\n\nnat.elf % first\nsub\\more.cfg\n', 'twelfconfig'],
  ['a configuration with a mark and CRLF', 'test.cfg', '\ufeffnat.elf\r\nnat.thm\r\n', 'twelfconfig'],
  ['a configuration in UTF-16', 'test.cfg', utf16('\ufeffnat.elf\r\n'), 'twelfconfig'],
  ['a name with a space', 'test.cfg', 'my nat.elf\n', 'twelfconfig', { 'my nat.elf': SIGNATURE }],
  ["Elf's configuration", 'CONFIG', '-static nat.elf\n-query nat.quy\n', 'twelfconfig'],
  ['a second configuration', 'CONFIG2', '-dynamic nat.elf\n', 'twelfconfig'],
  ['a new CONFIG', 'CONFIG', null, 'twelfconfig'],
  ['a new sources.cfg', 'sources.cfg', null, 'twelfconfig'],
  ['a new configuration beside a signature', 'test.cfg', null, 'twelfconfig', { 'a.elf': SIGNATURE }],
  ['a new *.cfg beside an executable', 'test.cfg', null, '', { 'a.elf': BINARY }],
  ['a new sources.cfg in a buildout', 'sources.cfg', null, '', { 'buildout.cfg': '[buildout]\n' }],
  ['buildout', 'sources.cfg', '[buildout]\nextends =\n  base.cfg\n  versions.cfg\n', ''],
  ['a debugger script', 'board.cfg', 'source target/chip.cfg\nprogram firmware.elf\n', ''],
  ["another program's CONFIG", 'CONFIG', 'CC=gcc\nKERNEL=boot.elf\n', ''],
  ['linker flags', 'CONFIG', '-static -lm\n', ''],
];

describe.each(EDITORS)('filetypes in $name', ({ run }) => {
  test('content decides', async () => {
    const files = {};
    CASES.forEach(([, file, content, , neighbours = {}], index) => {
      if (content !== null) files[`${index}/${file}`] = content;
      for (const [name, text] of Object.entries(neighbours)) files[`${index}/${name}`] = text;
    });
    const script = CASES.map(
      ([, file], index) => `execute 'edit' fnameescape(${quote(`${index}/${file}`)})\nOut matchstr(&ft, '^twelf.*')`,
    ).join('\n');
    const found = await run({ files, script });
    expect(CASES.map(([name], index) => [name, found[index]])).toEqual(CASES.map(([name, , , type]) => [name, type]));
  });

  test("another program's file keeps its built-in filetype", async () => {
    const files = { 'sources.cfg': '[sources]\na = git b\n' };
    expect(await run({ files, script: 'edit sources.cfg\nOut &ft' })).toEqual(['cfg']);
  });

  test('a file is highlighted again when reloaded, and TeX never sees it', async () => {
    const script = `
      autocmd FileType tex Out 'tex'
      edit a.thm
      edit
      Out [&ft, b:current_syntax]`;
    expect(await run({ files: { 'a.thm': SIGNATURE }, script })).toEqual([['twelf', 'twelf']]);
  });
});

// Neovim 0.7 consults vim.filetype only if asked to, and its vim.filetype.match returns nothing.
describe('vim.filetype', () => {
  const { run } = EDITORS[1];
  const files = { 'a.cfg': 'a.elf\n', 'a.elf': SIGNATURE, 'a.thm': SIGNATURE, 'abella.thm': ABELLA };
  const restart = 'filetype off\nunlet! g:did_load_ftdetect\nlet g:do_filetype_lua = 1\n';

  test.each([
    ['a.cfg', "extension = { cfg = 'mine' }"],
    ['a.cfg', "pattern = { ['.*%.cfg'] = 'mine' }"],
    ['a.cfg', "filename = { ['a.cfg'] = 'mine' }"],
    ['a.elf', "extension = { elf = 'mine' }"],
  ])("a user's rule for %s wins, given before ours or after: %s", async (file, rule) => {
    const add = `lua vim.filetype.add({ ${rule} })\n`;
    const script = `edit ${file}\nOut &ft\nedit a.thm\nOut &ft`;
    expect(await run({ files, vimrc: `${restart}${add}filetype on`, script })).toEqual(['mine', 'twelf']);
    expect(await run({ files, vimrc: `${restart}filetype on`, script: add + script })).toEqual(['mine', 'twelf']);
  });

  test('match knows our files by name or by buffer, before any is opened', async ({ skip }) => {
    const script = `
      if has('nvim-0.8')
        for name in ['a.elf', 'new.quy', 'a.thm', 'abella.thm', 'a.cfg', 'CONFIG']
          Out luaeval('(vim.filetype.match({ filename = _A }))', name)
        endfor
        noautocmd edit a.cfg
        Out luaeval('(vim.filetype.match({ buf = 0 }))')
      endif`;
    const found = await run({ files, script });
    if (found.length === 0) skip();
    // Neovim takes *.thm for TeX from 0.10 on.
    const others = nvimHas('0.10') ? 'tex' : null;
    expect(found).toEqual(['twelf', 'twelf', 'twelf', others, 'twelfconfig', 'twelfconfig', 'twelfconfig']);
  });
});
