-- Vim's patterns can only be matched in Vim.
local api = vim.api
local M = {}

--- The first match at or after a byte offset, as offsets. `^` and `\<` still see the whole line.
---@param line string
---@param pattern string
---@param offset integer
---@return integer? from
---@return integer to
local function next_match(line, pattern, offset)
  -- Case tells a variable from a constant, so 'ignorecase' does not apply. A `\c` in the pattern wins over this.
  local _, from, to = unpack(vim.fn.matchstrpos(line, '\\C' .. pattern, offset, 1))
  return from >= 0 and from or nil, to
end

---@param line string
---@param from integer
---@param to integer
---@return integer
local function after(line, from, to)
  return to > from and to or to + math.max(1, #vim.fn.matchstr(line, '.', to))
end

--- Matches in the lines of one file, with the 'iskeyword' of the current buffer.
---@param request { lines: string[], pattern: string }
---@return { line: integer, from: integer, to: integer }[]
function M.find(request)
  local matches = {}
  for number, line in ipairs(request.lines) do
    local from, to = next_match(line, request.pattern, 0)
    while from do
      matches[#matches + 1] = { line = number, from = from, to = to }
      from, to = next_match(line, request.pattern, after(line, from, to))
    end
  end
  return matches
end

---@param number integer
---@param from integer
---@param to integer
---@param text string
---@return string key
local function ask(number, from, to, text)
  local range = { start = { line = number, column = from + 1 }, ['end'] = { line = number, column = to + 1 } }
  api.nvim_win_set_cursor(0, { number, from })
  vim.cmd('normal! zv')
  local namespace = require('elf.float').highlight(0, range)
  require('elf.message').line(('Replace with "%s"? (y)es (n)o (a)ll (l)ast (q)uit'):format(text), 'Question')
  local read, key
  repeat
    read, key = pcall(vim.fn.getcharstr)
  until not read or key == '' or key:find('^[ynalq\27\3]$')
  api.nvim_buf_clear_namespace(0, namespace, 0, -1)
  return read and key:match('^[ynal]$') or 'q'
end

--- Goes through the current buffer. `state.reply` is the user's last reply, and `state.count` the replacements.
---@param request elf.Replacement
---@param state { reply: string, count: integer }
---@return boolean goes_on
local function replace_in_buffer(request, state)
  local lines = api.nvim_buf_get_lines(0, 0, -1, true)
  local shifted_line, shift = 0, 0
  local buf, tick, count_before = api.nvim_get_current_buf(), vim.b.changedtick, state.count
  for _, match in ipairs(M.find({ lines = lines, pattern = request.pattern })) do
    shift = match.line == shifted_line and shift or 0
    local from, to = match.from + shift, match.to + shift
    if state.reply ~= 'a' then
      state.reply = ask(match.line, from, to, request.text)
    end
    if api.nvim_get_current_buf() ~= buf or vim.b.changedtick ~= tick then
      error('The buffer changed during the question, so no more was replaced.', 0)
    elseif state.reply:find('[yal]') then
      -- Each reply would otherwise start an undo step of its own.
      vim.cmd(state.count > count_before and 'undojoin' or 'let &l:undolevels = &l:undolevels')
      api.nvim_buf_set_text(0, match.line - 1, from, match.line - 1, to, { request.text })
      shifted_line, shift = match.line, shift + #request.text - (to - from)
      state.count, tick = state.count + 1, vim.b.changedtick
    end
    if state.reply:find('[lq]') then
      return false
    end
  end
  return true
end

--- In one go, so that keys typed ahead reach the question and never Normal mode. Nil if it is too late to ask.
---@param request elf.Replacement
---@return integer? count
function M.replace(request)
  local state = { reply = '', count = 0 }
  return require('elf.idle').prompt(request.place, function()
    require('elf.host').done(request)
    for _, location in ipairs(request.files) do
      require('elf.quickfix').go_to(location)
      local goes_on = replace_in_buffer(request, state)
      vim.cmd('let &l:undolevels = &l:undolevels')
      if not goes_on then
        break
      end
    end
  end) and state.count or nil
end

return M
