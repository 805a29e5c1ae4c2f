import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { clone } from '../support/clone.js';
import { TWELF } from '../support/nvim-projects.js';
import { eventually, folderWith, ROOT, startNvim } from '../support/nvim.js';

const IS_ROOT = process.getuid?.() === 0;
const NOBODY = 65534;

const stampOf = (plugin: string) => fs.readFileSync(join(plugin, 'dist', 'stamp'), 'utf8');

describe('the plugin builds', () => {
  test('a bare clone, in the background, and then runs', async () => {
    const plugin = clone({ linked: false });
    const env = { XDG_CACHE_HOME: '', NODE_EXTRA_CA_CERTS: process.env.ELF_TEST_CA_CERTS ?? '' };
    const nvim = await startNvim(TWELF, { plugin, env });
    expect(fs.existsSync(join(plugin, 'node_modules'))).toBe(false);
    await nvim.ex('ElfCheckConfig');
    await eventually(async () => expect(await nvim.status()).toMatch(/^installing|^building/));
    await nvim.doneAtLeast(1);
    expect(await nvim.status()).toMatch(/^OK/);
    expect(fs.existsSync(join(plugin, 'node_modules', 'vitest'))).toBe(false);
  });

  test('again only when a source has changed', async () => {
    const plugin = clone();
    const check = async () => (await startNvim(TWELF, { plugin })).run('ElfServer');
    await check();
    const first = stampOf(plugin);
    await check();
    expect(stampOf(plugin)).toBe(first);
    const source = join(plugin, 'src', 'nvim', 'commands', 'server.ts');
    fs.writeFileSync(source, fs.readFileSync(source, 'utf8').replace('has started', 'is up'));
    expect(await check()).toContain('is up');
  });

  test('for two Neovims at once, past the lock of a dead one', async () => {
    const plugin = clone();
    fs.writeFileSync(join(plugin, '.build.lock'), String(spawnSync('true').pid));
    const both = await Promise.all([startNvim(TWELF, { plugin }), startNvim(TWELF, { plugin })]);
    for (const said of await Promise.all(both.map((nvim) => nvim.run('ElfCheckConfig')))) expect(said).toContain('OK');
    expect(fs.existsSync(join(plugin, '.build.lock'))).toBe(false);
  });

  test("in the cache, if the plugin's folder is read-only", async () => {
    const plugin = clone();
    const setModes = (mode: string) => execFileSync('chmod', ['-R', mode, plugin]);
    // Root may write anywhere, so the editor runs as another user, who needs its own way to Node and the packages.
    const tools = join(plugin, '..', 'tools');
    fs.mkdirSync(tools);
    fs.copyFileSync(process.execPath, join(tools, 'node'), fs.constants.COPYFILE_FICLONE);
    fs.rmSync(join(plugin, 'node_modules'));
    const { packages } = JSON.parse(fs.readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
    const filter = (path: string) => !packages[relative(ROOT, path)]?.dev;
    fs.cpSync(join(ROOT, 'node_modules'), join(plugin, 'node_modules'), {
      recursive: true,
      verbatimSymlinks: true,
      filter,
    });
    setModes('a+rX,a-w');
    try {
      const env = { PATH: `${tools}:${process.env.PATH}` };
      const nvim = await startNvim(TWELF, { plugin, env, uid: IS_ROOT ? NOBODY : undefined });
      expect(await nvim.call('system', [join(plugin, 'bin', 'elf'), 'check'])).toMatch(/^OK/m);
      expect(await nvim.run('ElfCheckConfig')).toContain('OK');
      expect(fs.existsSync(join(plugin, 'dist'))).toBe(false);
      expect(fs.readdirSync(await nvim.eval('$XDG_CACHE_HOME'))).toContain('elf.nvim');
    } finally {
      setModes('u+w');
    }
  });

  test('or says once why it cannot, and ends every command', async () => {
    const plugin = clone();
    fs.appendFileSync(join(plugin, 'src', 'nvim', 'main.ts'), 'not TypeScript');
    const nvim = await startNvim(TWELF, { plugin });
    await nvim.run('ElfCheckConfig | ElfType', 2);
    expect(await nvim.messages()).toEqual([expect.stringMatching(/The build failed.*npm install/)]);
  });
});

describe('Node', () => {
  test('missing: one message', async () => {
    const nvim = await startNvim(TWELF, { vimrc: 'let $PATH = "/nonexistent"' });
    await nvim.run('ElfCheckConfig');
    expect(await nvim.messages()).toEqual([expect.stringMatching(/needs Node 20.5 or later.*no "node"/)]);
  });

  test('too old: one message, and the same from :checkhealth', async () => {
    const folder = folderWith({ 'old.cjs': "Object.defineProperty(process.versions, 'node', { value: '20.1.0' });" });
    const nvim = await startNvim(TWELF, { env: { NODE_OPTIONS: `--require ${join(folder, 'old.cjs')}` } });
    // The host that opening the file has started ends first, and says nothing.
    await eventually(async () => expect(await nvim.lua("return require('elf.host').start_unasked()")).toBe(false));
    expect(await nvim.messages()).toEqual([]);
    await nvim.run('ElfCheckConfig');
    expect(await nvim.messages()).toEqual([expect.stringMatching(/needs Node 20.5 or later, not v20.1.0/)]);
    await nvim.ex('silent checkhealth elf');
    await eventually(async () => expect((await nvim.lines()).join('\n')).toMatch(/ERROR.*needs Node 20.5/));
  });
});

test(':packadd after the file is open gives it its filetype, keys and commands', async () => {
  const packages = folderWith();
  fs.mkdirSync(join(packages, 'pack', 'any', 'opt'), { recursive: true });
  fs.symlinkSync(ROOT, join(packages, 'pack', 'any', 'opt', 'elf.nvim'));
  const nvim = await startNvim(TWELF, { plugin: null, vimrc: `set packpath^=${packages}` });
  expect(await nvim.run('packadd elf.nvim | ElfCheckConfig')).toContain('OK');
  expect(await nvim.eval('[&filetype, maparg("K", "n")]')).toEqual(['twelf', '<Plug>(ElfType)']);
});

test.each(['plus.elf', 'a.thm', 'sources.cfg'])(
  'loading by filetype, which reads only ftdetect first: %s',
  async (file) => {
    const vimrc = `filetype plugin on
    source ${ROOT}/ftdetect/twelf.vim
    autocmd FileType twelf,twelfconfig ++once set runtimepath^=${ROOT} | runtime plugin/elf.lua`;
    const nvim = await startNvim({ [file]: '', ...TWELF, 'a.thm': 'a : type.\n' }, { plugin: null, vimrc });
    expect(await nvim.run('ElfCheckConfig')).toContain('OK');
    expect(await nvim.call('maparg', '\\c', 'n')).toBe('<Plug>(ElfCheckConfig)');
  },
);

describe("a plugin manager that waits for the filetype 'elf'", () => {
  const vimrc = `filetype plugin on
    source ${ROOT}/ftdetect/twelf.vim
    autocmd FileType elf echo`;

  test('lazy.nvim is told to load the plugin', async () => {
    // The mock has as much of lazy.nvim's documented interface as the plugin uses.
    const lazy = `lua package.loaded.lazy = {
      plugins = function() return { { name = 'other', dir = '/' }, { name = 'ours', dir = '${ROOT}', ft = 'elf' } } end,
      load = function(what)
        assert(vim.deep_equal(what, { plugins = { 'ours' } }))
        vim.cmd('set runtimepath^=${ROOT} | runtime plugin/elf.lua')
      end }`.replaceAll('\n', ' ');
    const nvim = await startNvim(TWELF, { plugin: null, vimrc: `${vimrc}\n${lazy}` });
    expect(await nvim.call('maparg', '\\c', 'n')).toBe('<Plug>(ElfCheckConfig)');
    expect(await nvim.run('ElfCheckConfig')).toContain('OK');
  });

  test('under any other, a message names the filetype', async () => {
    const nvim = await startNvim(TWELF, { plugin: null, vimrc });
    await eventually(async () => expect((await nvim.messages()).join()).toContain('its filetype is "twelf"'));
  });
});

test(':UpdateRemotePlugins needs no global package', async () => {
  const nvim = await startNvim(TWELF, { vimrc: 'let g:node_host_prog = "/nonexistent"' });
  const said = await nvim.call('execute', 'UpdateRemotePlugins');
  expect(said.trim().split('\n')).toEqual([
    "remote/host: node host registered plugins ['elf.cjs']",
    expect.stringContaining('generated rplugin manifest'),
  ]);
  expect(await nvim.run('ElfCheckConfig')).toContain('OK');
});

test('a development over the limit of size is refused in one message', async () => {
  const nvim = await startNvim({ 'sources.cfg': 'a.elf\n', 'a.elf': 'a b.\n'.repeat(1_000_001) });
  expect(await nvim.run('ElfCheckConfig')).toMatch(/Over the limit of 1,000,000 declarations.*ELF_MEMORY_MB/);
});

describe('npm start', () => {
  const start = (env = {}) =>
    spawnSync(process.execPath, [join(ROOT, 'scripts', 'start.cjs')], {
      encoding: 'utf8',
      env: { ...process.env, ...env },
    });

  test('without a terminal prints the check and three answers', () => {
    const { stdout, status } = start();
    expect(stdout).toMatch(/:ElfCheckConfig\n.*OK: \d+ declarations[^]*3 solutions[^]*Solving/);
    expect(stdout.match(/^M = /gm)).toHaveLength(3);
    expect(status).toBe(0);
  });

  test('without Neovim, or a way to install it, prints the line to run', () => {
    const { stderr, status } = start({ PATH: '/nonexistent', ELF_TEST_NVIM: '' });
    expect(stderr).toMatch(/needs Neovim. Run:\s+sudo apt-get install neovim/);
    expect(status).toBe(1);
  });
});
