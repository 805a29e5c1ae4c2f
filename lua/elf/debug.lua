-- The debugger on the screen: where the search has stopped, and the keys that move it.
local api = vim.api
local columns = require('elf.debug.column')
local context = require('elf.context')
local idle = require('elf.idle')
local keys = require('elf.debug.keys')
local M = {}

local namespace = api.nvim_create_namespace('elf.debug')
local GROUP = 'elf_debug'

---@class elf.Debugger
---@field column elf.Column
---@field rows? elf.Row[] the lines of the side window
---@field chosen? integer the row whose place is on show
---@field marked? integer the buffer in which that place is marked
---@field place elf.Place where the last command was given
---@field waiting? elf.Place after an interrupt, the place that waits for the user's first key

--- Nil while the debugger is closed.
---@type elf.Debugger
local open

---@return boolean
local function is_inside()
  local win = api.nvim_get_current_win()
  return open ~= nil and (win == open.column.source or win == open.column.side)
end

local function unmark()
  if open.marked and api.nvim_buf_is_valid(open.marked) then
    api.nvim_buf_clear_namespace(open.marked, namespace, 0, -1)
  end
end

--- With `stays`, the source window is left as it is, and the place is only marked.
---@param where elf.Location
---@param stays boolean?
local function show_source(where, stays)
  local buf = stays and where.buf or not stays and columns.show(open.column, where.file, where.buf)
  if not buf then
    return
  end
  local from, to = where.start, where['end']
  open.marked = buf
  local mark = { end_row = to.line - 1, end_col = to.column - 1, hl_group = 'ElfDebugPlace', strict = false }
  pcall(api.nvim_buf_set_extmark, buf, namespace, from.line - 1, from.column - 1, mark)
  if stays then
    return
  end
  api.nvim_win_call(open.column.source, function()
    local is_in_view = from.line > vim.fn.line('w0') and to.line < vim.fn.line('w$')
    vim.fn.cursor(from.line, from.column)
    vim.cmd(is_in_view and 'normal! zv' or 'normal! zvzz')
  end)
end

local follow_cursor

---@param number integer
---@param stays boolean?
local function choose(number, stays)
  local row = open.rows[number]
  open.chosen = number
  unmark()
  api.nvim_buf_clear_namespace(open.column.buf, namespace, 0, -1)
  api.nvim_buf_set_extmark(
    open.column.buf,
    namespace,
    number - 1,
    0,
    { end_col = #row.text, hl_group = 'ElfDebugFrame' }
  )
  if row.where then
    show_source(row.where, stays)
  end
  follow_cursor()
end

--- The next frame that is somewhere else: a goal's step and its entry in the stack may share a place.
---@param direction 1|-1
---@return fun()
local function climb(direction)
  return function()
    local from = open.rows[open.chosen]
    for number = open.chosen + direction, direction > 0 and #open.rows or 1, direction do
      local row = open.rows[number]
      if row.isFrame and not (row.depth == from.depth and vim.deep_equal(row.where, from.where)) then
        api.nvim_win_set_cursor(open.column.side, { number, 0 })
        return choose(number)
      end
    end
    require('elf.message').transient(direction > 0 and 'Elf: This is the query.' or 'Elf: This is the innermost goal.')
  end
end

local function enter()
  if open then
    api.nvim_set_current_win(open.column.source)
  end
end

---@param argument string
---@return fun()
local function command(argument)
  return function()
    if not is_inside() then
      enter()
    end
    local win = argument == 'cursor' and open.column.source or api.nvim_get_current_win()
    api.nvim_win_call(win, function()
      vim.cmd('ElfDebug ' .. argument)
    end)
  end
end

---@param goes_back boolean?
local function close(goes_back)
  idle.cancel('debugger')
  if open then
    local column, was_inside = open.column, is_inside()
    api.nvim_create_augroup(GROUP, { clear = true })
    require('elf.float').close()
    keys.take_back()
    unmark()
    open = nil ---@diagnostic disable-line: cast-local-type
    columns.close(column, was_inside or goes_back)
  end
end

local function quit()
  close()
  vim.cmd('ElfStop')
end

local MOVES = {
  s = command('into'),
  n = command('over'),
  o = command('out'),
  c = command('continue'),
  b = command('back'),
  q = quit,
}
local COMMON = vim.tbl_extend(
  'error',
  MOVES,
  { r = command('cursor'), u = climb(1), d = climb(-1), ['<C-C>'] = '<Cmd>ElfInterrupt<CR>' }
)
local IN_SOURCE = vim.tbl_extend('error', COMMON, { K = command('value') })
local IN_SIDE = vim.tbl_extend('error', COMMON, { ['<CR>'] = enter })

function follow_cursor()
  local buf = api.nvim_get_current_buf()
  if api.nvim_get_current_win() == open.column.source and vim.bo.filetype == 'twelf' then
    keys.lend(buf, IN_SOURCE)
  elseif open.waiting and idle.is_at(open.waiting) then
    keys.lend(buf, MOVES)
  else
    keys.take_back()
  end
end

---@param column elf.Column
local function watch(column)
  local group = api.nvim_create_augroup(GROUP, { clear = true })
  local function on(events, options, callback)
    api.nvim_create_autocmd(events, vim.tbl_extend('error', options, { group = group, callback = callback }))
  end
  local function lost()
    local was_inside, place = is_inside(), idle.place()
    vim.schedule(function()
      idle.between_commands('debugger lost', function()
        if open and open.column == column then
          close(was_inside and not idle.has_typed_since(place))
          require('elf.host').command(context.capture('ElfStop', {}), true)
        end
      end)
    end)
  end
  local function settle()
    if open then
      open.waiting = open.waiting and idle.is_at(open.waiting) and idle.in_normal_mode() and open.waiting or nil
      follow_cursor()
    end
  end
  -- Entering also happens in passing, as while a float opens, and no event tells of the way back.
  on({ 'WinEnter', 'BufEnter', 'CursorMoved', 'InsertEnter' }, {}, function()
    follow_cursor()
    vim.schedule(settle)
  end)
  -- Reading a buffer again sets its mappings afresh.
  on('BufReadPre', {}, keys.take_back)
  on('WinClosed', { pattern = { tostring(column.source), tostring(column.side) } }, lost)
  on('BufWipeout', { buffer = column.buf }, lost)
  on('CursorMoved', { buffer = column.buf, nested = true }, function()
    local number = vim.fn.line('.')
    if number ~= open.chosen and open.rows[number].depth and api.nvim_win_is_valid(column.source) then
      choose(number)
    end
  end)
end

---@return boolean
local function is_whole()
  return open ~= nil and api.nvim_win_is_valid(open.column.source) and vim.fn.win_findbuf(open.column.buf)[1] ~= nil
end

---@param request elf.Opening
local function begin(request)
  if not (is_whole() and vim.fn.win_id2win(open.column.source) > 0) then
    close()
    vim.cmd('highlight default link ElfDebugPlace Search | highlight default link ElfDebugFrame Visual')
    open = { column = columns.open(request.width), place = idle.place() }
    keys.give(open.column.buf, IN_SIDE)
    watch(open.column)
  end
end

---@param rows elf.Row[]
local function fill_side(rows)
  local side = open.column.buf
  open.rows = rows
  vim.bo[side].modifiable = true
  api.nvim_buf_set_lines(
    side,
    0,
    -1,
    true,
    vim.tbl_map(function(row)
      return row.text
    end, rows)
  )
  vim.bo[side].modifiable = false
end

--- A stop that is late leaves the window that the user is in as it is.
---@param stop elf.Stop
---@param is_late boolean?
local function show(stop, is_late)
  local opening = stop.opening
  if opening then
    begin(opening)
  elseif not is_whole() then
    return
  end
  local kept = is_late and api.nvim_get_current_win()
  open.place = stop.place
  fill_side(stop.rows)
  if kept ~= open.column.side then
    api.nvim_win_call(open.column.side, function()
      vim.fn.winrestview({ lnum = 1, col = 0, topline = 1, skipcol = 0 })
    end)
  end
  choose(1, kept == open.column.source)
  if opening and not is_late then
    if opening.enters then
      enter()
    elseif not is_inside() and not context.flag('elf_no_mappings', false) then
      open.waiting = idle.place()
    end
  end
  follow_cursor()
end

--- The opening of a debugger whose first stop has yet to be shown.
---@type elf.Opening?
local postponed_opening

--- Shows a stop. Returns whether the keys now work where the cursor is.
---@param stop elf.Stop
---@return boolean
function M.show(stop)
  stop.opening = stop.opening or postponed_opening
  postponed_opening = stop.opening
  local function show_now(is_late)
    postponed_opening = nil
    show(stop, is_late)
  end
  idle.cancel('debugger')
  if not idle.take_over(stop.place, show_now) then
    idle.between_commands('debugger', function()
      show_now(true)
    end)
  end
  return is_inside() or (open ~= nil and open.waiting ~= nil)
end

--- The depth of the goal whose clause is on show.
---@return integer?
function M.depth()
  return open and open.rows[open.chosen].depth
end

--- For when the search has ended. If that is late, a user who is in the debugger stays there until they quit it.
---@param request { place?: elf.Place }
function M.close(request)
  postponed_opening = nil
  idle.cancel('debugger')
  if open and not idle.take_over(request.place or open.place, close) then
    idle.between_commands('debugger', function()
      if not is_inside() then
        close()
      elseif is_whole() then
        unmark()
        open.chosen = 1
        fill_side({ { text = '% The search has ended. q closes the debugger.' } })
      end
    end)
  end
end

return M
