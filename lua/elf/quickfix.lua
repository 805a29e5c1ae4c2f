-- One quickfix list for each key, so that projects, searches and the user's own lists leave each other alone.
local api = vim.api
local context = require('elf.context')
local window = require('elf.window')
local M = {}

local function key_of(number)
  local owner = vim.fn.getqflist({ nr = number, context = 0 }).context
  return type(owner) == 'table' and owner.elf or nil
end

local function make_current(key)
  local current = vim.fn.getqflist({ nr = 0 }).nr
  for number = vim.fn.getqflist({ nr = '$' }).nr, 1, -1 do
    if key_of(number) == key then
      if number ~= current then
        vim.cmd(('silent %dchistory'):format(number))
      end
      return true
    end
  end
  return false
end

local function go_to_file_window()
  local win = context.source_window()
  if win then
    api.nvim_set_current_win(win)
  elseif vim.bo.buftype ~= '' then
    vim.cmd('topleft split')
  end
end

--- Returns whether it jumped to the first entry, which it does only while the user is still at `jumpFrom`.
function M.set(list)
  if list.onlyIfCurrent and key_of(0) ~= list.key then
    return false
  end
  local what = { title = list.title, context = { elf = list.key }, items = list.items }
  if make_current(list.key) then
    vim.fn.setqflist({}, 'r', what)
  else
    vim.fn.setqflist({}, ' ', vim.tbl_extend('error', what, { nr = '$' }))
  end
  local jump = #list.items > 0 and list.jumpFrom and context.still_at(list.jumpFrom) and not context.is_typing()
  if #list.items == 0 then
    pcall(vim.cmd, 'cclose')
  elseif list.open then
    window.open_at_bottom(function(height)
      vim.cmd(('botright copen %d'):format(math.min(#list.items, height)))
    end)
  end
  return jump and pcall(function()
    go_to_file_window()
    vim.cmd('silent cc 1')
  end) or false
end

--- Goes to the current entry of a list of errors, and returns the list's key and the entry's number.
function M.visit_current()
  local list = vim.fn.getqflist({ idx = 0, size = 0 })
  if key_of(0) and list.size > 0 then
    local index = vim.fn.getwininfo(api.nvim_get_current_win())[1].quickfix == 1 and vim.fn.line('.') or list.idx
    vim.cmd('silent cc ' .. index)
    return { key = key_of(0), index = index }
  end
end

--- Shows an error in full, at the cursor.
function M.explain(error)
  local here = { line = vim.fn.line('.'), column = vim.fn.col('.') }
  local moved = not vim.deep_equal(here, error.range.start)
  require('elf.float').show_here(error.lines, moved and { start = here, ['end'] = here } or error.range)
end

function M.visit(location)
  go_to_file_window()
  local buf = location.buf or vim.fn.bufadd(location.file)
  vim.cmd("normal! m'")
  vim.cmd('silent hide buffer ' .. buf)
  vim.bo.buflisted = true
  api.nvim_win_set_cursor(0, { math.min(location.line, api.nvim_buf_line_count(0)), math.max(0, location.column - 1) })
  vim.cmd('normal! zv')
end

--- The lines of a window without a file, such as the server's or the top level's, and the cursor's among them.
function M.output_at(place)
  if api.nvim_buf_is_loaded(place.buf) and not vim.tbl_contains({ '', 'quickfix' }, vim.bo[place.buf].buftype) then
    return api.nvim_buf_get_lines(place.buf, 0, -1, true)
  end
end

return M
