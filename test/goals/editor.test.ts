// The goal panel and the holes, in a real Neovim.
import { expect, test } from 'vitest';
import { eventually, type Nvim, nvimHas, startNvim } from '../support/nvim.js';
import { KEEP, KEEP_CLAIM } from './support.js';

const CLAUSES = `%{ 𝔸 }% keep/ap : keep (step/ap S) P _.
keep/yes : keep step/yes (of/if C A B) _.`;
const FILES = { 'a.elf': KEEP + CLAUSES + KEEP_CLAIM, 'notes.txt': 'notes\n' };

const panelOf = async (nvim: Nvim) => (await nvim.call('getbufline', 'elf://goal', 1, '$')).join('\n');
const shows = (nvim: Nvim, text: string | RegExp) => eventually(async () => expect(await panelOf(nvim)).toMatch(text));
const marked = (nvim: Nvim, group: string): Promise<string[]> =>
  nvim.lua(
    `local group, buf, texts = ..., vim.fn.bufnr('elf://goal'), {}
    for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buf, vim.api.nvim_create_namespace('elf.goal'), 0, -1, { details = true })) do
      if mark[4].hl_group == group then
        vim.list_extend(texts, vim.api.nvim_buf_get_text(buf, mark[2], mark[3], mark[4].end_row, mark[4].end_col, {}))
      end
    end
    return texts`,
    group,
  );

/** Moves into the panel once it has caught up, to the first occurrence of `text`. */
async function enterAt(nvim: Nvim, text: string) {
  await shows(nvim, text);
  await eventually(async () => expect(await nvim.lua("return require('elf.goal').is_current()")).toBe(true));
  await nvim.ex('wincmd b');
  await nvim.goTo(text);
}

test('the panel follows the cursor and the keys, acts on its lines, and goes with the last source', async () => {
  const nvim = await startNvim(FILES, { columns: 130 });
  const clause = async () => (await nvim.lines()).slice(-4, -3)[0];
  await nvim.goTo('P _');
  const start = await nvim.here();
  await nvim.press('\\G');
  expect([await nvim.here(), await nvim.eval('winlayout()[0]')]).toEqual([start, 'row']);
  expect(await panelOf(nvim)).toMatch(/^keep\/ap\n[^]*P : of \(ap E1 E2\) T1 +% unused, 1 case/);

  // The text is written only when it differs, so a move within the head cannot flicker.
  const tick = () => nvim.eval('getbufvar("elf://goal", "changedtick")');
  const before = await tick();
  await nvim.keys('l');
  await enterAt(nvim, 'step E1');
  expect(await tick()).toBe(before);
  await nvim.press('K');
  expect(await nvim.float()).toContain('step : tm -> tm -> type');
  await nvim.keys('<C-]>');
  await eventually(async () => expect(await nvim.here()).toBe('a.elf:16:1'));
  await shows(nvim, /^step\n/);
  await nvim.keys('<C-T>');
  await enterAt(nvim, 'S :');
  await nvim.press('K');
  expect(await nvim.float()).toBe('S : step E1 E3');

  await nvim.goTo('P :');
  await nvim.press('<CR>');
  expect(await clause()).toBe('%{ 𝔸 }% keep/ap : keep (step/ap S) (of/ap P1 P2) _.');
  await enterAt(nvim, '1. keep S P1 P');
  expect(await nvim.press('<CR>')).toBe('Elf: Inserted keep S P1 P');
  expect(await nvim.call('getline', '.')).toMatch(/<- keep S P1 P\.$/);
  expect(await nvim.eval('v:errmsg')).toBe('');
  await nvim.ex('undo');
  expect(await clause()).toBe('%{ 𝔸 }% keep/ap : keep (step/ap S) (of/ap P1 P2) _.');

  await nvim.goTo('keep/yes');
  await nvim.keys('Onew : keep step/no (of/if C A Last) ');
  await shows(nvim, /^new +% half written\n% owed\n_ : of E\d T1\n[^]*Last : /);
  await nvim.keys('(of/yes : of no bool).');
  await shows(nvim, 'Error: Type mismatch');
  expect((await marked(nvim, 'ElfGoalDifference')).slice(0, 2)).toEqual(['no', 'yes']);
  expect((await nvim.api.mode).mode).toBe('i');
  await nvim.keys('<Esc>u');

  // A stopped process stands for a slow one.
  await shows(nvim, /^keep\/yes/);
  const server = await nvim.serverPid();
  process.kill(server, 'SIGSTOP');
  try {
    await nvim.keys('G');
    await eventually(() => expect(nvim.screen.text()).toMatch(/keep\/yes +out of date/));
  } finally {
    process.kill(server, 'SIGCONT');
  }
  await shows(nvim, 'Not proved: keep/ap, keep/yes are not finished');
  await eventually(() => expect(nvim.screen.text()).not.toContain('out of date'));

  await nvim.ex('messages clear | set hidden | split notes.txt | wincmd p');
  await nvim.keys(':close<CR>');
  await eventually(async () => expect(await nvim.eval('[winnr("$"), bufname()]')).toEqual([1, 'notes.txt']));
  expect(await nvim.messages()).toEqual([]);
});

test('a hole shows its type, the motions go round the holes, and :quit leaves no panel behind', async () => {
  const nvim = await startNvim(FILES, { columns: 80 });
  await eventually(() =>
    expect(nvim.screen.text()).toMatch(/keep\/yes : .* _\. .*of E\d T1|keep\/yes : .* _\. .*Unfilled hole/),
  );
  if (nvimHas('0.11')) expect(nvim.screen.text()).toContain('_ : of (ap E3 E2) T1');
  for (const [keys, place] of [
    [']_', '24:41'],
    [']_', '25:40'],
    [']_', '24:41'],
    ['[_', '25:40'],
    ['gg2]_', '25:40'],
  ]) {
    await nvim.keys(keys);
    await eventually(async () => expect(await nvim.here()).toBe(`a.elf:${place}`));
  }
  expect(await nvim.press('\\s')).not.toContain('OK');

  await nvim.ex('only');
  await nvim.press('\\G');
  expect(await nvim.eval('winlayout()[0]')).toBe('col');
  await nvim.press('\\G');
  expect(await nvim.eval('winnr("$")')).toBe(1);
  await nvim.press('\\G');
  void nvim.keys(':quit<CR>').catch(() => {});
  await eventually(() => expect(nvim.process.exitCode).toBe(0));
});

test("the panel follows the screen's width, and the commands' keys work in it", async () => {
  const nvim = await startNvim(FILES, { columns: 130 });
  const width = () => nvim.eval('winwidth(bufwinid("elf://goal"))');
  await nvim.goTo('keep/yes');
  await nvim.press('\\G');
  for (const [columns, expected] of [
    [70, 70],
    [150, 57],
    [120, 45],
  ]) {
    await nvim.api.uiTryResize(columns, 30);
    await eventually(async () => expect(await width()).toBe(expected));
  }
  await nvim.keys('<C-W>l');
  expect(await nvim.press('\\s')).toContain('error');
  expect((await nvim.messages()).join()).not.toContain('E21');
});
