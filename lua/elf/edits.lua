-- Edits that span buffers: a Change of src/nvim/navigation-calls.ts.
local api = vim.api
local context = require('elf.context')
local M = {}

local function load(file)
  local buf = vim.fn.bufadd(file)
  -- The question about a swap file would hold up the command, and the file itself is not touched.
  local shortmess = vim.o.shortmess
  vim.o.shortmess = shortmess .. 'A'
  local ok, problem = pcall(vim.fn.bufload, buf)
  vim.o.shortmess = shortmess
  if not ok then
    error(problem, 0)
  end
  -- The user has not looked at this file, so saving it must change nothing but the edits.
  vim.bo[buf].fixendofline = false
  if vim.bo[buf].filetype ~= 'twelf' then
    api.nvim_buf_call(buf, function()
      vim.cmd('setlocal filetype=twelf')
    end)
  end
  return buf
end

--- Gives each file a buffer that is up to date, and returns their states, with their text.
function M.load(request)
  local wanted = {}
  for _, entry in ipairs(request.files) do
    local buf = entry.buf and api.nvim_buf_is_loaded(entry.buf) and entry.buf or load(entry.file)
    require('elf.buffer').reread({ bufs = { buf } })
    wanted[buf] = true
  end
  local states = vim.tbl_filter(function(state)
    return wanted[state.buf]
  end, context.buffers({}))
  for _, state in ipairs(states) do
    state.text = table.concat(api.nvim_buf_get_lines(state.buf, 0, -1, true), '\n') .. '\n'
  end
  return states
end

local function can_hold(encoding, edits)
  if encoding == '' or encoding:find('^utf') or encoding:find('^ucs') then
    return true
  end
  for _, edit in ipairs(edits) do
    local text = table.concat(edit.lines)
    if vim.fn.iconv(vim.fn.iconv(text, 'utf-8', encoding), encoding, 'utf-8') ~= text then
      return false
    end
  end
  return true
end

local function obstacle(change)
  local function name(buf)
    return vim.fn.fnamemodify(context.file_of(buf), ':t')
  end
  for _, version in ipairs(change.versions) do
    if not context.unchanged(version) then
      return vim.fn.fnamemodify(version.file, ':t') .. ' has changed meanwhile'
    end
  end
  for _, each in ipairs(change.buffers) do
    local options = vim.bo[each.buf]
    if options.readonly or not options.modifiable then
      return name(each.buf) .. ' is read-only'
    elseif not can_hold(options.fileencoding, each.edits) then
      return ('%s is in %s, which lacks a character of the new text'):format(name(each.buf), options.fileencoding)
    end
  end
end

local function in_buffer(buf, command)
  api.nvim_buf_call(buf, function()
    vim.cmd(command)
  end)
end

local BREAK_UNDO = 'let &l:undolevels = &l:undolevels'

local function set_text(buf, edit)
  local from, to, lines = edit.start, edit['end'], edit.lines
  local count = api.nvim_buf_line_count(buf)
  -- What follows the last line end is a place in the file, but not in the buffer.
  if to.line > count then
    local last = { line = count, column = #api.nvim_buf_get_lines(buf, count - 1, count, true)[1] + 1 }
    lines = vim.list_extend(from.line > count and { '' } or {}, lines)
    from, to = from.line > count and last or from, last
    if #lines > 1 and lines[#lines] == '' then
      lines[#lines] = nil
    end
  end
  api.nvim_buf_set_text(buf, from.line - 1, from.column - 1, to.line - 1, to.column - 1, lines)
end

--- One undo step in each buffer, or an error and no change at all.
function M.apply(change)
  local reason = obstacle(change)
  if reason then
    error('Nothing was changed: ' .. reason .. '.', 0)
  end
  local ticks = {}
  local ok, problem = pcall(function()
    for _, each in ipairs(change.buffers) do
      ticks[each.buf] = api.nvim_buf_get_changedtick(each.buf)
      vim.bo[each.buf].buflisted = true
      in_buffer(each.buf, BREAK_UNDO)
      for index = #each.edits, 1, -1 do
        set_text(each.buf, each.edits[index])
      end
    end
  end)
  for buf, tick in pairs(ticks) do
    local undoes = not ok and tick ~= api.nvim_buf_get_changedtick(buf)
    in_buffer(buf, undoes and 'silent undo' or BREAK_UNDO)
  end
  if not ok then
    error(problem, 0)
  end
  local cursor = change.cursor
  if cursor and api.nvim_win_is_valid(cursor.win) and api.nvim_win_get_buf(cursor.win) == cursor.buf then
    api.nvim_win_call(cursor.win, function()
      vim.fn.cursor(cursor.line, cursor.column)
      vim.cmd('silent! foldopen!')
    end)
  end
end

--- Asks the user to pick a change. The command has ended by then, so a failure is shown from here.
--- Returns false while the user is typing, when a keystroke would answer the question.
function M.offer(request)
  if context.is_typing() then
    return false
  end
  require('elf.host').done(request)
  local function title(choice)
    return choice.title
  end
  vim.ui.select(request.choices, { prompt = request.prompt, format_item = title }, function(choice)
    local ok, problem = true, nil
    if choice then
      ok, problem = pcall(M.apply, choice.change)
    end
    vim.cmd('redraw')
    if not ok then
      local message = require('elf.message')
      message.show({ text = message.reason(problem), level = 'error' })
    end
  end)
  return true
end

--- Shows a note at the cursor, unless the user has left the window.
function M.explain(note)
  if api.nvim_get_current_win() == note.win and not context.is_typing() then
    local here = { line = vim.fn.line('.'), column = vim.fn.col('.') }
    require('elf.float').show_here(note.lines, { start = here, ['end'] = here })
  end
end

return M
