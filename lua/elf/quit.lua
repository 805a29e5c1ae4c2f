-- Quitting the last of the user's windows in a tab takes our panes with it, so that `:q` does what it does without them.
local api = vim.api
local M = {}

---@param win integer
---@return boolean
local function is_pane(win)
  local kind = vim.fn.win_gettype(win)
  if kind == 'quickfix' then
    return require('elf.quickfix').current() ~= nil
  elseif kind == 'loclist' then
    return require('elf.outline').is_current(win)
  end
  return vim.b[api.nvim_win_get_buf(win)].elf_pane ~= nil
end

local function close_panes_if_last()
  local current = api.nvim_get_current_win()
  local others = vim.tbl_filter(function(win)
    return win ~= current and api.nvim_win_get_config(win).relative == ''
  end, api.nvim_tabpage_list_wins(0))
  if
    api.nvim_win_get_config(current).relative == ''
    and not is_pane(current)
    and #vim.tbl_filter(is_pane, others) == #others
  then
    vim.tbl_map(require('elf.window').close, others)
  end
end

function M.watch()
  api.nvim_create_autocmd(
    'QuitPre',
    { group = api.nvim_create_augroup('elf_quit', {}), callback = close_panes_if_last }
  )
end

return M
