-- The debugger on the screen: where the search has stopped, and the keys that move it.
local api = vim.api
local columns = require('elf.debug.column')
local context = require('elf.context')
local keys = require('elf.debug.keys')
local M = {}

local namespace = api.nvim_create_namespace('elf.debug')
local GROUP = 'elf_debug'

--- While it is open: its `column`, the side window's `rows`, the one `chosen`, the buffer `marked`,
--- and after an interrupt the place that is `waiting` for the user's first key.
local open

local function is_inside()
  local win = api.nvim_get_current_win()
  return open ~= nil and (win == open.column.source or win == open.column.side)
end

local function unmark()
  if open.marked and api.nvim_buf_is_valid(open.marked) then
    api.nvim_buf_clear_namespace(open.marked, namespace, 0, -1)
  end
end

local function show_source(where)
  local buf = columns.show(open.column, where.file, where.buf)
  local from, to = where.start, where['end']
  open.marked = buf
  local mark = { end_row = to.line - 1, end_col = to.column - 1, hl_group = 'ElfDebugPlace', strict = false }
  pcall(api.nvim_buf_set_extmark, buf, namespace, from.line - 1, from.column - 1, mark)
  api.nvim_win_call(open.column.source, function()
    local is_in_view = from.line > vim.fn.line('w0') and to.line < vim.fn.line('w$')
    vim.fn.cursor(from.line, from.column)
    vim.cmd(is_in_view and 'normal! zv' or 'normal! zvzz')
  end)
end

local follow_cursor

local function choose(number)
  local row = open.rows[number]
  open.chosen = number
  unmark()
  api.nvim_buf_clear_namespace(open.column.buf, namespace, 0, -1)
  api.nvim_buf_set_extmark(open.column.buf, namespace, number - 1, 0, { end_col = #row.text, hl_group = 'ElfDebugFrame' })
  if row.where then
    show_source(row.where)
  end
  follow_cursor()
end

--- The next frame that is somewhere else: a goal's step and its entry in the stack may share a place.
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

local function quit()
  M.close()
  vim.cmd('ElfStop')
end

local MOVES = { s = command('into'), n = command('over'), o = command('out'), c = command('continue'), b = command('back'), q = quit }
local COMMON = vim.tbl_extend('error', MOVES, { r = command('cursor'), u = climb(1), d = climb(-1), ['<C-C>'] = '<Cmd>ElfInterrupt<CR>' })
local IN_SOURCE = vim.tbl_extend('error', COMMON, { K = command('value') })
local IN_SIDE = vim.tbl_extend('error', COMMON, { ['<CR>'] = enter })

function follow_cursor()
  local buf = api.nvim_get_current_buf()
  if api.nvim_get_current_win() == open.column.source and vim.bo.filetype == 'twelf' then
    keys.lend(buf, IN_SOURCE)
  elseif open.waiting and context.still_at(open.waiting) then
    keys.lend(buf, MOVES)
  else
    keys.take_back()
  end
end

local function watch(column)
  local group = api.nvim_create_augroup(GROUP, { clear = true })
  local function on(events, options, callback)
    api.nvim_create_autocmd(events, vim.tbl_extend('error', options, { group = group, callback = callback }))
  end
  local function lost()
    local was_inside = is_inside()
    vim.schedule(function()
      if open and open.column == column then
        M.close({ goesBack = was_inside })
        require('elf.host').command(context.capture('ElfStop', {}), true)
      end
    end)
  end
  local function settle()
    if open then
      open.waiting = open.waiting and context.still_at(open.waiting) and not context.is_typing() and open.waiting or nil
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

local function is_whole()
  return open ~= nil and api.nvim_win_is_valid(open.column.source) and vim.fn.win_findbuf(open.column.buf)[1] ~= nil
end

local function begin(request)
  if not (is_whole() and vim.fn.win_id2win(open.column.source) > 0) then
    M.close()
    vim.cmd('highlight default link ElfDebugPlace Search | highlight default link ElfDebugFrame Visual')
    open = { column = columns.open(request.width) }
    keys.give(open.column.buf, IN_SIDE)
    watch(open.column)
  end
end

--- Shows a stop. Returns where the keys now work: 'here' or 'there'. Nil if the user has closed the debugger.
function M.show(stop)
  local opening = stop.opening
  local is_awaited = opening and context.still_at(opening.place) and not context.is_typing()
  if opening then
    begin(opening)
  elseif not is_whole() then
    return nil
  end
  local side = open.column.buf
  open.rows = stop.rows
  vim.bo[side].modifiable = true
  api.nvim_buf_set_lines(side, 0, -1, true, vim.tbl_map(function(row)
    return row.text
  end, stop.rows))
  vim.bo[side].modifiable = false
  api.nvim_win_call(open.column.side, function()
    vim.fn.winrestview({ lnum = 1, col = 0, topline = 1, skipcol = 0 })
  end)
  choose(1)
  if is_awaited and opening.enters then
    enter()
  elseif is_awaited and not is_inside() and not context.flag('elf_no_mappings', false) then
    open.waiting = opening.place
  end
  follow_cursor()
  return (is_inside() or open.waiting) and 'here' or 'there'
end

--- The depth of the goal whose clause is on show.
function M.depth()
  return open and open.rows[open.chosen].depth
end

function M.close(how)
  if open then
    local column, goes_back = open.column, is_inside() or (how and how.goesBack)
    api.nvim_create_augroup(GROUP, { clear = true })
    require('elf.float').close()
    keys.take_back()
    unmark()
    open = nil
    columns.close(column, goes_back)
  end
end

return M
