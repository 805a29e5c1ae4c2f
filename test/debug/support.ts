import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { type Nvim, ROOT } from '../support/nvim.js';

/** The Twelf example with `first` open, and one piece of text replaced. */
export function example(first: string, [file, right, wrong] = ['', '', '']) {
  const folder = join(ROOT, 'examples', 'twelf');
  const names = [first, ...readdirSync(folder).filter((name) => /\.(elf|cfg)$/.test(name))];
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
  if (file) {
    expect(files[file]).toContain(right);
    files[file] = files[file].replace(right, wrong);
  }
  return files;
}

export const side = async (nvim: Nvim): Promise<string> =>
  (await nvim.call('getbufline', 'elf://debug', 1, '$')).join('\n');

/** The file and the text that the source window marks. */
export const atWork = (nvim: Nvim): Promise<string> =>
  nvim.lua(`
    local api = vim.api
    local buf = api.nvim_win_get_buf(vim.fn.win_getid(vim.fn.bufwinnr('elf://debug') - 1))
    local mark = api.nvim_buf_get_extmarks(buf, api.nvim_create_namespace('elf.debug'), 0, -1, { details = true })[1]
    local text = mark and api.nvim_buf_get_text(buf, mark[2], mark[3], mark[4].end_row, mark[4].end_col, {})
    return text and vim.fn.fnamemodify(api.nvim_buf_get_name(buf), ':t') .. ': ' .. table.concat(text, ' ') or ''`);

/** Presses each key, and waits for its command. Returns the last message. */
export async function steps(nvim: Nvim, keys: string) {
  let message = '';
  for (const key of keys) message = await nvim.press(key);
  return message;
}

/** All that quitting has to leave as it was. */
export const editorState = (nvim: Nvim) =>
  nvim.lua(`
    local api = vim.api
    local function maps(buf)
      local found = vim.tbl_map(function(map)
        return table.concat({ map.lhs, map.rhs or tostring(map.callback), map.noremap, map.expr, map.silent, map.nowait }, ' ')
      end, api.nvim_buf_get_keymap(buf, 'n'))
      table.sort(found)
      return found
    end
    local windows = vim.tbl_map(function(win)
      return api.nvim_win_call(win, function()
        local view = vim.fn.winsaveview()
        return { win, vim.fn.bufname(), vim.fn.bufname('#'), vim.fn.winwidth(0), vim.fn.winheight(0), view.lnum, view.col,
          view.topline, vim.fn.execute('setlocal'), vim.fn.getjumplist(), maps(0),
          api.nvim_buf_get_extmarks(0, api.nvim_create_namespace('elf.debug'), 0, -1, {}) }
      end)
    end, api.nvim_list_wins())
    return { windows, api.nvim_get_current_win(), vim.fn.winlayout(), vim.fn.execute('setglobal'), #api.nvim_get_keymap('n'),
      vim.tbl_map(vim.fn.bufname, api.nvim_list_bufs()) }`);
