-- Edits that span buffers: a BufferChange of src/nvim/editor.ts. Every buffer is changed, or none.
local api = vim.api
local context = require('elf.context')
local idle = require('elf.idle')
local M = {}

local TOO_LATE = 'Nothing was changed, since you had gone on to something else. Give the command again.'
--- A line is crowded if it has more edits than this.
local CROWDED = 20

--- Gives a file a hidden buffer, to be edited.
---@param file string
---@return integer
function M.load_file(file)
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
---@param request { files: { file: string, buf?: integer }[], place: elf.Place }
---@return elf.BufferState[]
function M.load(request)
  if not idle.since(request.place) then
    error(TOO_LATE, 0)
  end
  local wanted = {}
  for _, entry in ipairs(request.files) do
    local buf = entry.buf and api.nvim_buf_is_loaded(entry.buf) and entry.buf or M.load_file(entry.file)
    require('elf.buffer').reread({ bufs = { buf }, place = request.place })
    wanted[buf] = true
  end
  local states = vim.tbl_filter(function(state)
    return wanted[state.buf]
  end, context.buffers({}))
  for _, state in ipairs(states) do
    local text = table.concat(api.nvim_buf_get_lines(state.buf, 0, -1, true), '\n')
    state.text = require('elf.reading').as_utf8(state.buf, text) .. '\n'
  end
  return states
end

--- Says why the buffer cannot take the new text, if it cannot.
---@param buf integer
---@param text string all that the edits insert
---@return string?
function M.obstacle_in(buf, text)
  local options, name = vim.bo[buf], vim.fn.fnamemodify(context.file_of(buf), ':t')
  local encoding = options.fileencoding
  if options.readonly or not options.modifiable then
    return name .. ' is read-only'
  -- Saved in another encoding, the new text would not be read back, even where that encoding has its characters.
  elseif encoding ~= '' and not encoding:find('^u[tc][fs]') and text:find('[\128-\255]') then
    return ('%s is in %s, and the new text needs UTF-8 (:set fileencoding=utf-8)'):format(name, encoding)
  end
end

---@param change elf.BufferChange
---@return string?
local function obstacle(change)
  for _, version in ipairs(change.versions) do
    if not context.unchanged(version) then
      return vim.fn.fnamemodify(version.file, ':t') .. ' has changed meanwhile'
    end
  end
  for _, each in ipairs(change.buffers) do
    local reason = M.obstacle_in(
      each.buf,
      table.concat(vim.tbl_map(function(edit)
        return table.concat(edit.lines)
      end, each.edits))
    )
    if reason then
      return reason
    end
  end
end

---@param buf integer
---@param command string
local function in_buffer(buf, command)
  api.nvim_buf_call(buf, function()
    vim.cmd(command)
  end)
end

local BREAK_UNDO = 'let &l:undolevels = &l:undolevels'

--- In a file with mixed line ends the CRs are part of the buffer's lines, and the server's text has none.
--- Puts them into the edits: a moved line keeps its own, and a new one has those of the edited line.
---@param buf integer
---@param edits elf.Edit[]
local function add_line_ends(buf, edits)
  local moved, usual = {}, {}
  for index, edit in ipairs(edits) do
    local from, to = edit.start, edit['end']
    local starts_at_line_end
    for nth, line in ipairs(api.nvim_buf_get_lines(buf, from.line - 1, to.line, false)) do
      local ending = vim.bo[buf].fileformat ~= 'mac' and line:match('\r+$') or ''
      local text = line:sub(nth == 1 and from.column or 1, #line - #ending)
      usual[index] = usual[index] or ending
      starts_at_line_end = nth == 1 and text == '' or starts_at_line_end
      if from.line + nth <= to.line and text ~= '' then
        moved[text] = moved[text] or {}
        table.insert(moved[text], ending)
      elseif
        from.line + nth > to.line
        and nth > 1
        and starts_at_line_end
        and #edit.lines == 1
        and to.column > #text
      then
        -- The lines after the first go whole, so the first must not get the end of the last.
        edit.lines[1], to.column = edit.lines[1] .. usual[index], to.column + #ending
      end
    end
  end
  for index, edit in ipairs(edits) do
    for nth = 1, #edit.lines - 1 do
      local text = edit.lines[nth]
      edit.lines[nth] = text .. (table.remove(moved[text] or {}, 1) or usual[index] or '')
    end
  end
end

---@param buf integer
---@param edit elf.Edit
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

--- Neovim copies the whole line for each edit, so the edits within a crowded line are made as one. Elsewhere they stay
--- apart, which keeps the marks between them.
---@param buf integer
---@param edits elf.Edit[]
---@return elf.Edit[]
local function gathered(buf, edits)
  local result, first = {}, 1
  while first <= #edits do
    local line, after = edits[first].start.line, first
    while edits[after] and edits[after]['end'].line == line and #edits[after].lines == 1 do
      after = after + 1
    end
    local text = after - first > CROWDED and api.nvim_buf_get_lines(buf, line - 1, line, false)[1]
    local last = math.max(after - 1, first)
    if text then
      local pieces = { edits[first].lines[1] }
      for index = first + 1, last do
        pieces[#pieces + 1] = text:sub(edits[index - 1]['end'].column, edits[index].start.column - 1)
        pieces[#pieces + 1] = edits[index].lines[1]
      end
      result[#result + 1] =
        { start = edits[first].start, ['end'] = edits[last]['end'], lines = { table.concat(pieces) } }
    else
      vim.list_extend(result, edits, first, last)
    end
    first = last + 1
  end
  return result
end

---@param change elf.BufferChange
local function refuse_if_blocked(change)
  local reason = obstacle(change)
  if reason then
    error('Nothing was changed: ' .. reason .. '.', 0)
  end
end

--- One undo step in each buffer, or an error and no change at all.
---@param change elf.BufferChange
local function apply(change)
  local ticks = {}
  local ok, problem = pcall(function()
    for _, each in ipairs(change.buffers) do
      ticks[each.buf] = api.nvim_buf_get_changedtick(each.buf)
      vim.bo[each.buf].buflisted = true
      in_buffer(each.buf, BREAK_UNDO)
      local edits = gathered(each.buf, each.edits)
      add_line_ends(each.buf, edits)
      for index = #edits, 1, -1 do
        set_text(each.buf, edits[index])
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
      -- Even a silenced error would end a script's wait() for ElfDone.
      if vim.fn.foldclosed('.') ~= -1 then
        vim.cmd('foldopen!')
      end
    end)
  end
end

--- Returns the new 'changedtick' of each buffer of the change.
---@param request { change: elf.BufferChange, place: elf.Place }
---@return integer[]
function M.apply(request)
  refuse_if_blocked(request.change)
  if not idle.take_over(request.place, function()
    apply(request.change)
  end) then
    error(TOO_LATE, 0)
  end
  return vim.tbl_map(function(each)
    return api.nvim_buf_get_changedtick(each.buf)
  end, request.change.buffers)
end

---@param choice elf.Choice?
local function apply_choice(choice)
  local ok, problem = pcall(function()
    if choice then
      refuse_if_blocked(choice.change)
      apply(choice.change)
    end
  end)
  vim.cmd('redraw')
  if not ok then
    local message = require('elf.message')
    message.show({ text = message.reason(problem), level = 'error' })
  end
end

--- Asks the user to pick a change, and returns false if it is too late for a question.
--- The command has ended by the time of the answer, so a failure is shown from here.
---@param request { id: integer, prompt: string, choices: elf.Choice[], place: elf.Place }
---@return boolean
function M.offer(request)
  local function title(choice)
    return choice.title
  end
  return idle.prompt(request.place, function()
    require('elf.host').done(request)
    vim.ui.select(request.choices, { prompt = request.prompt, format_item = title }, apply_choice)
  end)
end

--- Works as `offer` does, but gives the command `name` again with the argument that is picked, where it was given.
---@param request { id: integer, name: string, prompt: string, choices: { title: string, argument: string }[], place: elf.Place }
---@return boolean
function M.offer_arguments(request)
  local place = request.place
  local tick = api.nvim_buf_get_changedtick(place.buf)
  local function title(choice)
    return choice.title
  end
  local function give(choice)
    vim.cmd('redraw')
    if not choice then
      return
    end
    local is_there = api.nvim_win_is_valid(place.win) and api.nvim_win_get_buf(place.win) == place.buf
    if not is_there or api.nvim_buf_get_changedtick(place.buf) ~= tick then
      return require('elf.message').show({ text = TOO_LATE, level = 'error' })
    end
    api.nvim_set_current_win(place.win)
    api.nvim_win_set_cursor(place.win, place.cursor)
    vim.cmd(request.name .. ' ' .. choice.argument)
  end
  return idle.prompt(place, function()
    require('elf.host').done(request)
    vim.ui.select(request.choices, { prompt = request.prompt, format_item = title }, vim.schedule_wrap(give))
  end)
end

--- Shows a note at the cursor, wherever the command has left that.
---@param note { lines: string[], place: elf.Place }
function M.explain(note)
  if idle.since(note.place) then
    local here = { line = vim.fn.line('.'), column = vim.fn.col('.') }
    require('elf.float').show_here(note.lines, { start = here, ['end'] = here })
  end
end

return M
