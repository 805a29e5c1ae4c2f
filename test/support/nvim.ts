// Drives a real Neovim that has only this plugin, and through it the real host and server.
/* eslint-disable @typescript-eslint/no-explicit-any -- Vim values have no static type */
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { attach, type NeovimClient } from 'neovim';
import { expect, onTestFinished, vi } from 'vitest';
import { Screen } from './nvim-screen.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url)).replace(/[/\\]$/, '');

const PROGRAM = process.env.ELF_TEST_NVIM ?? 'nvim';

/** Whether the Neovim under test has at least this version, such as `0.11`. */
export function nvimHas(version: string) {
  const [major, minor] = version.split('.').map(Number);
  const [, ours, oursMinor] = /v(\d+)\.(\d+)/.exec(execFileSync(PROGRAM, ['--version'], { encoding: 'utf8' })) ?? [];
  return Number(ours) > major || (Number(ours) === major && Number(oursMinor) >= minor);
}

export const NOTHING_ON_OPENING = 'let g:elf_live = 0 | let g:elf_lsp = 0';

export type Files = Record<string, string | Buffer>;

interface Options {
  /** Vim script that runs before any plugin. */
  vimrc?: string;
  /** What to put on 'runtimepath'; null for nothing. */
  plugin?: string | null;
  env?: Record<string, string>;
  uid?: number;
  columns?: number;
}

/** Waits for a condition; the limit only bounds a failure. */
export const eventually = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout: 45_000, interval: 10 });

export function folderWith(files: Files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'elf-nvim-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Each prints a line for each process: its id, its parent's, and its state. */
const PROCESS_LISTER =
  process.platform === 'win32'
    ? [
        'powershell',
        '-Command',
        "Get-CimInstance Win32_Process | % { '{0} {1} R' -f $_.ProcessId, $_.ParentProcessId }",
      ]
    : ['ps', '-A', '-o', 'pid=,ppid=,stat='];

function processes() {
  const table = execFileSync(PROCESS_LISTER[0], PROCESS_LISTER.slice(1), { encoding: 'utf8' });
  const rows = table
    .trim()
    .split('\n')
    .map((row) => row.trim().split(/\s+/));
  return rows.filter(([, , state]) => !state.startsWith('Z')).map(([pid, parent]) => [Number(pid), Number(parent)]);
}

export const childrenOf = (pid: number) => processes().flatMap(([child, parent]) => (parent === pid ? [child] : []));
export const isAlive = (pid: number) => processes().some(([other]) => other === pid);

export class Nvim {
  readonly screen: Screen;

  constructor(
    readonly api: NeovimClient,
    readonly process: ChildProcess,
    readonly folder: string,
  ) {
    this.screen = new Screen(api);
  }

  path = (name: string) => join(this.folder, name);
  read = (name: string) => readFileSync(this.path(name), 'utf8');
  ex = (command: string) => this.api.command(command);
  eval = (expression: string) => this.api.eval(expression) as Promise<any>;
  call = (name: string, ...args: unknown[]) => this.api.call(name, args as never) as Promise<any>;
  lua = (code: string, ...args: unknown[]) => this.api.lua(code, args as never) as Promise<any>;
  keys = (keys: string) => this.api.input(keys);
  lines = (): Promise<string[]> => this.call('getline', 1, '$');
  setLine = (number: number, text: string) => this.call('setline', number, text);
  doneCount = (): Promise<number> => this.eval('g:done');
  status = (): Promise<string> => this.call('elf#statusline');
  here = async () => (await this.eval('[expand("%:t"), line("."), col(".")]')).join(':');
  hostPid = (): Promise<number> => this.lua("return require('elf.host').pid()");
  serverPid = async () => childrenOf(await this.hostPid())[0];
  doneAtLeast = (count: number) => eventually(async () => expect(await this.doneCount()).toBeGreaterThanOrEqual(count));
  untilPrompt = () => eventually(async () => expect((await this.api.mode).mode).toMatch(/^r|^c/));

  async open(name: string) {
    await this.ex(`hide edit ${await this.call('fnameescape', this.path(name))}`);
  }

  /** Puts the cursor `offset` bytes into the first occurrence of `text`. */
  async goTo(text: string, offset = 0) {
    const lines = await this.lines();
    const index = lines.findIndex((line) => line.includes(text));
    expect(index, `no line has ${text}`).not.toBe(-1);
    await this.call('cursor', index + 1, Buffer.byteLength(lines[index].split(text)[0]) + offset + 1);
  }

  /** Waits for the ElfDone events that `action` brings about, and returns the last message. */
  async during(action: () => Promise<unknown>, commands = 1) {
    const before = await this.doneCount();
    await this.ex('messages clear');
    await action();
    await this.doneAtLeast(before + commands);
    expect(await this.doneCount()).toBe(before + commands);
    return (await this.messages()).at(-1) ?? '';
  }

  run = (command: string, commands = 1) => this.during(() => this.ex(command), commands);
  press = (keys: string) => this.during(() => this.keys(keys));

  async messages(): Promise<string[]> {
    return (await this.call('execute', 'messages')).split('\n').filter(Boolean);
  }

  /** Each entry as `file:line.col-line.col`. */
  async quickfix(): Promise<string[]> {
    const entry = `printf('%s:%d.%d-%d.%d', fnamemodify(bufname(v:val.bufnr), ':t'), v:val.lnum, v:val.col, v:val.end_lnum, v:val.end_col)`;
    return this.eval(`map(getqflist(), ${JSON.stringify(entry)})`);
  }

  pane(name: 'answers' | 'server'): Promise<string[]> {
    return this.call('getbufline', `elf://${name}`, 1, '$');
  }

  isShown = async (name: string) => (await this.call('bufwinnr', name)) > 0;

  /** The text of the floating window, if there is one. A long message's float does not count. */
  async float(): Promise<string | undefined> {
    const floats = await this.lua(`
      return vim.tbl_map(function(win)
        return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(win), 0, -1, true), '\\n')
      end, vim.tbl_filter(function(win)
        local config = vim.api.nvim_win_get_config(win)
        return config.relative ~= '' and config.focusable
      end, vim.api.nvim_list_wins()))`);
    expect(floats.length).toBeLessThan(2);
    return floats[0];
  }

  highlighted(): Promise<string> {
    return this.lua(`
      local namespace = vim.api.nvim_create_namespace('elf.subterm')
      local mark = vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true })[1]
      return mark and table.concat(vim.api.nvim_buf_get_text(0, mark[2], mark[3], mark[4].end_row, mark[4].end_col, {}), '\\n') or ''`);
  }
}

/** Starts in a fresh folder of `files`, with the first of them open. */
export async function startNvim(
  files: Files = {},
  { vimrc = '', plugin = ROOT, env, uid, columns = 100 }: Options = {},
) {
  const folder = folderWith(files);
  const home = folderWith({
    'init.vim': [
      plugin === null ? '' : `let &runtimepath = ${JSON.stringify(plugin)} . ',' . &runtimepath`,
      'let g:done = 0',
      'autocmd User ElfDone let g:done += 1',
      vimrc,
    ].join('\n'),
  });
  if (uid !== undefined) execFileSync('chown', ['-R', String(uid), folder, home]);
  const xdg = Object.fromEntries(
    ['CONFIG', 'DATA', 'STATE', 'CACHE'].map((kind) => [`XDG_${kind}_HOME`, join(home, kind)]),
  );
  const args = ['--embed', '--headless', '-n', '-i', 'NONE', '-u', join(home, 'init.vim')];
  const child = spawn(PROGRAM, args, {
    cwd: folder,
    env: { ...process.env, ...xdg, ...env },
    stdio: ['pipe', 'pipe', 'ignore'],
    uid,
  });
  child.stdin.on('error', () => {});
  onTestFinished(() => void child.kill('SIGKILL'));
  const quiet = () => {};
  const logger = { level: 'error', info: quiet, warn: quiet, error: quiet, debug: quiet } as never;
  const nvim = new Nvim(attach({ proc: child, options: { logger } }), child, folder);
  // With a screen, a message that needed a hit-enter prompt would hang the test, as it would hold up a user.
  await nvim.api.uiAttach(columns, 30, { ext_linegrid: true } as never);
  const [first] = Object.keys(files);
  if (first) await nvim.open(first);
  return nvim;
}
