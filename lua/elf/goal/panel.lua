-- The goal panel's buffer and windows. Each tab page can have one window, and all show the same buffer.
local api = vim.api
local window = require('elf.window')
local M = {}

local NAME = 'elf://goal'
--- From this many columns on, the panel stands beside the source. Otherwise it lies below.
local WIDE = 120
local NARROWEST = 24

local GROUPS = {
  title = { 'ElfGoalTitle', 'Title' },
  heading = { 'ElfGoalHeading', 'Comment' },
  words = { 'ElfGoalWords', 'Normal' },
  unused = { 'ElfGoalUnused', 'WarningMsg' },
  differs = { 'ElfGoalDifference', 'DiffText' },
  proved = { 'ElfGoalProved', 'MoreMsg' },
  unproved = { 'ElfGoalError', 'DiagnosticError' },
  outdated = { 'ElfGoalOutdated', 'WarningMsg' },
}

local colours = api.nvim_create_namespace('elf.goal')
local notes = api.nvim_create_namespace('elf.goal.notes')

---@type integer
local buf
---@type elf.Sheet?
local drawn
local is_outdated = false

---@return integer?
function M.buffer()
  return buf and api.nvim_buf_is_loaded(buf) and buf or nil
end

--- The panel's window in this tab page.
---@return integer?
function M.window()
  return M.buffer() and window.showing(buf)
end

--- The width that the server lays the text out to.
---@return integer
function M.width()
  return math.max(NARROWEST, api.nvim_win_get_width(assert(M.window())) - 1)
end

local function make_buffer()
  buf, drawn, is_outdated = window.named_buffer(NAME), nil, false
  vim.bo[buf].iskeyword = vim.fn['elf#lexicon#keyword_characters']()
  vim.bo[buf].bufhidden = 'wipe'
  require('elf.goal.keys').map(buf)
end

---@return integer
local function width_beside()
  return math.min(80, math.floor(vim.o.columns * 0.38))
end

--- On 24 lines this holds a small clause's goal, what is given and the first premise.
---@return integer
local function height_below()
  return math.min(12, math.floor(vim.o.lines * 0.42))
end

local function open_beside()
  window.open_beside(api.nvim_get_current_win(), function()
    if pcall(api.nvim_command, ('botright %dvsplit'):format(width_beside())) then
      window.furnish(buf, 'winfixwidth')
    end
  end)
end

--- Returns whether there was room.
---@return boolean
function M.open()
  if not M.buffer() then
    make_buffer()
  end
  if vim.o.columns >= WIDE then
    open_beside()
  end
  local win = window.split(buf)
  if win then
    api.nvim_win_call(win, function()
      vim.cmd('setlocal wrap breakindent nocursorline nocursorcolumn foldcolumn=0')
    end)
    vim.w[win].elf_columns = vim.o.columns
    if vim.o.columns < WIDE and #api.nvim_tabpage_list_wins(0) == 2 then
      api.nvim_win_set_height(win, height_below())
    end
  end
  return win ~= nil
end

--- Gives the panel its place on a screen whose width has changed. Otherwise it stays as the user has arranged it.
function M.fit_screen()
  local win = M.window()
  local before = win and vim.w[win].elf_columns
  if not win or not before or before == vim.o.columns then
    return
  end
  vim.w[win].elf_columns = vim.o.columns
  local is_beside, is_wide = api.nvim_win_get_width(win) < vim.o.columns, vim.o.columns >= WIDE
  if is_beside == is_wide or (before >= WIDE) == is_wide then
    if is_beside then
      api.nvim_win_set_width(win, width_beside())
    end
    return
  end
  api.nvim_win_call(win, function()
    vim.cmd('setlocal nowinfixheight nowinfixwidth | wincmd ' .. (is_wide and 'L' or 'J'))
    if is_wide then
      vim.cmd(('vertical resize %d | setlocal winfixwidth'):format(width_beside()))
    else
      vim.cmd(('resize %d | setlocal winfixheight'):format(height_below()))
    end
  end)
end

--- The last window cannot be closed, so it gets an empty buffer.
---@param win integer
function M.close(win)
  window.close(win)
  if api.nvim_win_is_valid(win) then
    api.nvim_win_call(win, function()
      pcall(api.nvim_command, 'enew | setlocal nowinfixheight nowinfixwidth')
    end)
  end
end

--- Says at the right edge what the text cannot: that it is out of date, or that more lies below.
function M.annotate()
  local win = M.window()
  if not win then
    return
  end
  local function note(line, text, group)
    api.nvim_buf_set_extmark(
      buf,
      notes,
      line - 1,
      0,
      { virt_text = { { text, group } }, virt_text_pos = 'right_align' }
    )
  end
  api.nvim_buf_clear_namespace(buf, notes, 0, -1)
  local first, last = vim.fn.line('w0', win), vim.fn.line('w$', win)
  if is_outdated then
    note(first, ' out of date ', GROUPS.outdated[1])
  end
  local hidden = api.nvim_buf_line_count(buf) - last
  if hidden > 0 and last > first then
    note(last, (' ↓ %d more '):format(hidden), 'MoreMsg')
  end
end

---@param value boolean
function M.set_outdated(value)
  if is_outdated ~= value then
    is_outdated = value
    M.annotate()
  end
end

--- A text that is there already is left alone.
---@param text elf.Sheet
function M.draw(text)
  if vim.deep_equal(text, drawn) then
    return
  end
  for _, group in pairs(GROUPS) do
    vim.cmd(('highlight default link %s %s'):format(unpack(group)))
  end
  vim.bo[buf].modifiable = true
  local ok, problem = pcall(api.nvim_buf_set_lines, buf, 0, -1, true, text.lines)
  vim.bo[buf].modifiable = false
  assert(ok, problem)
  drawn = text
  api.nvim_buf_clear_namespace(buf, colours, 0, -1)
  for _, mark in ipairs(text.marks) do
    api.nvim_buf_set_extmark(
      buf,
      colours,
      mark.line,
      mark.start,
      { end_col = mark['end'], hl_group = GROUPS[mark.role][1] }
    )
  end
  local win = M.window()
  if win and win ~= api.nvim_get_current_win() then
    api.nvim_win_set_cursor(win, { 1, 0 })
  end
  M.annotate()
end

return M
