import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { loadPlugin } from 'neovim';
import { describe, expect, test } from 'vitest';
import { TWELF } from '../support/nvim-projects.js';
import { childrenOf, eventually, folderWith, NOTHING_ON_OPENING, type Nvim, ROOT, startNvim } from '../support/nvim.js';

const commandsOf = (nvim: Nvim): Promise<string[]> => nvim.call('getcompletion', 'Elf', 'command');
const ARGUMENTS: Record<string, string> = {
  ElfComplete: '1',
  ElfSearch: 'x',
  ElfReplace: 'absent y',
  ElfRename: 'fresh',
  ElfArgument: 'move 1 1',
  ElfChatter: '1',
  ElfTrace: '0',
};

test('opening a file starts no process if live checking and the LSP client are off', async () => {
  const nvim = await startNvim(TWELF, { vimrc: NOTHING_ON_OPENING });
  expect(await nvim.status()).toMatch(/^unchecked/);
  expect(childrenOf(await nvim.call('getpid'))).toEqual([]);
});

test.each([
  ['in a signature', TWELF, 'plus.elf'],
  ['in a configuration', TWELF, 'sources.cfg'],
  ['in an empty editor', {}, 'notes.txt'],
])('every command ends in one ElfDone and no internal error, %s', async (_, files, file) => {
  const nvim = await startNvim(files);
  const commands = await commandsOf(nvim);
  for (const name of commands.filter((other) => other !== 'ElfToTop').concat('ElfToTop')) {
    await nvim.ex('wincmd t');
    await nvim.open(file);
    expect(await nvim.run(`${name} ${ARGUMENTS[name] ?? ''}`), name).not.toMatch(/Internal|\.lua|E\d+:/);
  }
  await nvim.run('ElfServer');
  expect(await nvim.doneCount()).toBe(commands.length + 1);
});

describe('mappings', () => {
  test('every command has a <Plug> mapping, even under g:elf_no_mappings', async () => {
    const nvim = await startNvim(TWELF, { vimrc: 'let g:elf_no_mappings = 1' });
    for (const name of await commandsOf(nvim))
      expect(await nvim.call('maparg', `<Plug>(${name})`, 'n')).toContain(name);
    expect(await nvim.eval(`map(['K', '\\c', '<RightMouse>'], 'maparg(v:val, "n")')`)).toEqual(['', '', '']);
  });

  test("the user's own win, and ours go with the filetype", async () => {
    const nvim = await startNvim(TWELF, {
      vimrc: 'let maplocalleader = " "\nnmap <F5> <Plug>(ElfCheckConfig)\nnnoremap <Space>s x',
    });
    const keys = () => nvim.eval(`map([' c', ' s', ' d', 'K'], 'maparg(v:val, "n")') + [&omnifunc]`);
    expect(await keys()).toEqual(['', 'x', '<Plug>(ElfCheckDeclaration)', '<Plug>(ElfType)', 'elf#omnifunc']);
    await nvim.ex('set filetype=text');
    expect(await keys()).toEqual(['', 'x', '', '', '']);
  });
});

describe(':ElfMenu', () => {
  test('has every other command on a page that fits 80 by 24, and runs the one picked', async () => {
    const nvim = await startNvim(TWELF, { columns: 80 });
    await nvim.run('ElfMenu');
    const pages = [await nvim.float()];
    for (const group of pages[0].match(/\w[\w ]*\.\.\./g)) {
      await nvim.goTo(group);
      await nvim.api.input('<CR>');
      await expect.poll(() => nvim.float()).toContain('Back...');
      pages.push(await nvim.float());
      await nvim.api.input('<BS>');
      await expect.poll(() => nvim.float()).toBe(pages[0]);
    }
    for (const page of pages) expect(page).toMatch(/^(.{0,78}\n){0,20}.{0,78}$/);
    const menu = pages.join('\n');
    for (const name of await commandsOf(nvim)) expect(menu.includes(`:${name} `), name).toBe(name !== 'ElfMenu');
    expect(menu).toMatch(/:ElfCheckFile +\\s/);
    await nvim.goTo(':ElfCheckFile');
    expect(await nvim.press('<CR>')).toMatch(/OK.*plus.elf/);
    expect(await nvim.float()).toBeUndefined();
  });

  test('starts with what applies at the cursor', async () => {
    const text =
      'nat : type.\nz : nat.\nid : nat -> nat -> type.\n- : id N _.\n%total {} (id _ _).\n%query 1 1 id z M.\n';
    const nvim = await startNvim({ 'a.elf': text }, { vimrc: 'let g:elf_live = 0' });
    const firsts = { 'id :': 'Directives', 'N _': 'Split', '_.': 'Fill', '%total': 'Prove', '%query': 'Solve' };
    for (const [place, name] of Object.entries(firsts)) {
      await nvim.goTo(place);
      await nvim.run('ElfMenu');
      expect((await nvim.float())?.split('\n')[1]).toContain(`:Elf${name} `);
      await nvim.ex('normal q');
    }
  });

  test('opens at a right click, and picks at a left one', async () => {
    const nvim = await startNvim(TWELF, { vimrc: 'set mouse=a' });
    const click = (button: string, row: number, column: number) =>
      nvim.api.inputMouse(button, 'press', '', 0, row, column);
    await nvim.during(() => click('right', 4, 17));
    await nvim.ex('redraw');
    const { row, col } = await nvim.eval('screenpos(0, search(":ElfType ", "n"), 5)');
    await nvim.during(() => click('left', row - 1, col - 1));
    expect(await nvim.float()).toMatch(/^M : nat/);
  });
});

describe(':help elf', () => {
  const names = readdirSync(join(ROOT, 'doc')).filter((name) => name.endsWith('.txt'));
  const help = names.map((name) => readFileSync(join(ROOT, 'doc', name), 'utf8')).join('');

  test('has a tag for every command, mapping and option', async () => {
    const nvim = await startNvim();
    const options = readFileSync(join(ROOT, 'lua', 'elf', 'context.lua'), 'utf8').match(/(?<=g\.|')elf_\w+/g) ?? [];
    const tags = (await commandsOf(nvim)).flatMap((name) => [`:${name}`, `<Plug>(${name})`]);
    expect(options).toContain('elf_unsafe');
    expect([...tags, ...options.map((name) => `g:${name}`)].filter((tag) => !help.includes(`*${tag}*`))).toEqual([]);
  });

  test('lists the commands and keys as they are declared', async () => {
    const nvim = await startNvim();
    const declared = await nvim.lua(
      `return vim.tbl_map(function(each) return { each.name, each.key or '', each.group or '' } end, require('elf.commands'))`,
    );
    const rows = declared.map(
      ([name, key, group]) =>
        `${group && `\n${group} ~\n`}  ${(key && `\\${key}`).padEnd(8)}${`|:${name}|`.padEnd(28)}*<Plug>(${name})*\n`,
    );
    const page = `*elf-keys.txt*\tEvery command, with its key\t\t\t*elf-keys*\n${rows.join('')}\n vim:tw=78:ts=8:ft=help:norl:\n`;
    await expect(page).toMatchFileSnapshot(join(ROOT, 'doc', 'elf-keys.txt'));
  });

  test('has a current doc/tags, so that a bare clone has help, and no dead link', async () => {
    const pages = names.map((name) => [`doc/${name}`, readFileSync(join(ROOT, 'doc', name))]);
    const folder = folderWith(Object.fromEntries(pages));
    const nvim = await startNvim();
    await nvim.ex(`helptags ${folder}/doc`);
    const known = [folder, await nvim.eval('$VIMRUNTIME')].map((root) =>
      readFileSync(join(root, 'doc', 'tags'), 'utf8'),
    );
    expect(readFileSync(join(ROOT, 'doc', 'tags'), 'utf8'), 'run :helptags doc').toBe(known[0]);
    const links = [...help.matchAll(/(?<!\\)\|([^\s|]+)\|/g)].map(([, link]) => link);
    expect(links.filter((link) => !`\n${known.join('')}`.includes(`\n${link}\t`))).toEqual([]);
  });
});

describe(':checkhealth elf', () => {
  test('finds Node, the build and the server', async () => {
    const nvim = await startNvim();
    await nvim.ex('silent checkhealth elf');
    await eventually(async () => expect((await nvim.lines()).join('\n')).toMatch(/OK.*Node v[^]*OK.*server starts/));
    expect((await nvim.lines()).join('\n')).not.toMatch(/ERROR|WARNING/);
  });

  test('names what is missing', async () => {
    const nvim = await startNvim({}, { vimrc: 'let $PATH = "/nonexistent" | let g:elf_server_program = "absent"' });
    await nvim.ex('silent checkhealth elf');
    await eventually(async () => expect((await nvim.lines()).join('\n')).toMatch(/ERROR.*node[^]*ERROR.*absent/));
  });
});

test("rplugin/node loads in Neovim's shared host, and claims none of the commands", async () => {
  const nvim = await startNvim();
  const entry = join(ROOT, 'rplugin', 'node', 'elf.cjs');
  expect(createRequire(import.meta.url)(entry).default).toBeTypeOf('function');
  expect(loadPlugin(entry, nvim.api)?.specs.map(({ type, name }) => `${type} ${name}`)).toEqual([
    'function ElfHostReceive',
  ]);
});
