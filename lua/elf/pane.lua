-- Panes are buffers of output with keys of their own, such as 'answers' and 'server'. Any of them may be closed or wiped at any time.
local api = vim.api
local idle = require('elf.idle')
local window = require('elf.window')
local M = {}

local DROPPED = '% Earlier output was dropped.'

---@type table<string, integer>
local buffers = {}
---@type table<string, boolean>
local is_empty = {}
--- The cursor goes back to this window once the user has answered the question about more solutions.
---@type integer?
local asked_from

--- Makes the pane's buffer if there is none.
---@param pane elf.PaneSpec
---@return integer
local function buffer_of(pane)
  local name = pane.name
  local buf = buffers[name]
  if buf and api.nvim_buf_is_loaded(buf) then
    return buf
  end
  local title = 'elf://' .. name
  buf = window.named_buffer(title)
  for keys, command in pairs(vim.tbl_extend('force', { q = 'quit', ['<C-C>'] = 'ElfInterrupt' }, pane.keys)) do
    window.map(buf, keys, '<Cmd>' .. command .. '<CR>')
  end
  buffers[name], is_empty[name] = buf, true
  return buf
end

---@param win integer
local function scroll_to_end(win)
  api.nvim_win_call(win, function()
    local last = api.nvim_buf_line_count(0)
    vim.fn.winrestview({ lnum = last, col = 0, topline = math.max(1, last - api.nvim_win_get_height(0) + 1) })
  end)
end

---@param update elf.PaneUpdate
local function append(update)
  local buf = buffer_of(update)
  local count = api.nvim_buf_line_count(buf)
  local following = vim.tbl_filter(function(win)
    local is_at_end = update.clear or api.nvim_win_get_cursor(win)[1] == count
    return win ~= api.nvim_get_current_win() or (is_at_end and idle.in_normal_mode())
  end, vim.fn.win_findbuf(buf))
  vim.bo[buf].modifiable = true
  api.nvim_buf_set_lines(buf, (update.clear or is_empty[update.name]) and 0 or count, -1, true, update.lines)
  local excess = api.nvim_buf_line_count(buf) - update.limit
  if excess > 0 then
    api.nvim_buf_set_lines(buf, 0, excess + 1, true, { DROPPED })
  end
  vim.bo[buf].modifiable = false
  is_empty[update.name] = false
  vim.tbl_map(scroll_to_end, following)
end

--- Output may move a cursor that is in the pane, which is no sign that the user has gone on to something else.
---@param update elf.PaneUpdate
function M.append(update)
  idle.keeping_idle(function()
    append(update)
  end)
end

---@param pane elf.PaneSpec
function M.show(pane)
  idle.between_commands(pane.name, function()
    local buf = buffer_of(pane)
    local win = not window.showing(buf) and window.split(buf)
    if win then
      scroll_to_end(win)
    end
  end)
end

--- Shows the first lines, in the windows that the user is not in.
---@param pane { name: string }
function M.rewind(pane)
  for _, win in ipairs(vim.fn.win_findbuf(buffers[pane.name] or -1)) do
    if win ~= api.nvim_get_current_win() then
      api.nvim_win_set_cursor(win, { 1, 0 })
    end
  end
end

--- Shows a finished text from its first line.
---@param pane elf.PaneText
function M.replace(pane)
  M.append({ name = pane.name, keys = pane.keys, lines = pane.lines, clear = true, limit = math.huge })
  idle.between_commands(pane.name, function()
    window.split(buffer_of(pane))
    M.rewind(pane)
  end)
end

--- Moves to the answers, where `;` and <CR> reply, unless the user has gone on to something else.
---@param request { place: elf.Place }
---@return boolean
function M.ask(request)
  local win = window.showing(buffers.answers)
  if win and win ~= api.nvim_get_current_win() then
    idle.take_over(request.place, function()
      asked_from = api.nvim_get_current_win()
      api.nvim_set_current_win(win)
    end)
  end
  return win == api.nvim_get_current_win()
end

---@param request { place: elf.Place }
function M.stop_asking(request)
  if asked_from and api.nvim_win_is_valid(asked_from) and api.nvim_get_current_buf() == buffers.answers then
    idle.take_over(request.place, function()
      api.nvim_set_current_win(asked_from)
    end)
  end
  asked_from = nil
end

return M
