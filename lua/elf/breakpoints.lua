-- A breakpoint is on the name of a declaration, follows that name through edits, and outlasts its buffer.
local api = vim.api
local context = require('elf.context')
local M = {}

local namespace = api.nvim_create_namespace('elf.breakpoints')
local GROUP, SIGN = 'elf_breakpoints', 'ElfBreakpoint'

--- The place and the text of a breakpoint's line are as last seen.
---@class elf.Breakpoint: elf.Position
---@field file string a real path
---@field name string
---@field text? string
---@field buf? integer while a buffer holds the file
---@field mark? integer likewise
---@field is_gone? boolean no such declaration is there
---@field was_cut? boolean its line has been deleted or replaced

---@type elf.Breakpoint[]
local breakpoints = {}
---@type table<integer, boolean>
local attached = {}

---@param text string
---@param column integer
---@return string?
local function name_at(text, column)
  return text:match('^([^%s:.()%[%]{}%%"]+)%s*:', column) or text:match('^([^%s:.()%[%]{}%%"]+)%s*$', column)
end

--- A line that has moved is known by its text, and one that has also changed by its name, unless that is `-`.
---@param point elf.Breakpoint
---@param lines string[]
---@return integer? line
---@return integer? column
local function look_for(point, lines)
  local best_line, best_column, best_distance
  for number, text in ipairs(lines) do
    local column = text == point.text and point.column or text:find('%S')
    if
      text == point.text or (column and point.name ~= '-' and name_at(text, column) == point.name and text:find(':'))
    then
      local distance = math.abs(number - point.line) + (text == point.text and 0 or #lines)
      if not best_line or distance < best_distance then
        best_line, best_column, best_distance = number, column, distance
      end
    end
  end
  return best_line, best_column
end

---@param point elf.Breakpoint
---@param buf integer
local function settle(point, buf)
  local row, offset = unpack(point.mark and api.nvim_buf_get_extmark_by_id(buf, namespace, point.mark, {}) or {})
  local line, column = row and row + 1 or point.line, offset and offset + 1 or point.column
  local text = api.nvim_buf_get_lines(buf, line - 1, line, false)[1] or ''
  column = text:find('%S', column) or column
  local is_untouched = text == (point.text or text)
  local is_there = text:sub(column, column + #point.name - 1) == point.name
    and (is_untouched or (name_at(text, column) or point.name) == point.name)
  if not is_there or (point.was_cut and text ~= point.text) then
    local found, at = look_for(point, api.nvim_buf_get_lines(buf, 0, -1, true))
    local renamed = not point.was_cut and point.mark and name_at(text, column)
    point.is_gone = not (found or renamed)
    if point.is_gone then
      return
    end
    line, column, point.name = found or line, at or column, not found and renamed or point.name
  end
  point.line, point.column, point.is_gone, point.was_cut = line, column, false, false
  point.text = api.nvim_buf_get_lines(buf, line - 1, line, true)[1]
  point.mark =
    api.nvim_buf_set_extmark(buf, namespace, line - 1, column - 1, { id = point.mark, right_gravity = false })
end

---@param buf integer
---@return elf.Breakpoint[]
local function in_buffer(buf)
  return vim.tbl_filter(function(point)
    return point.buf == buf
  end, breakpoints)
end

---@param buf integer
local function refresh(buf)
  if api.nvim_buf_is_loaded(buf) then
    vim.fn.sign_unplace(GROUP, { buffer = buf })
    for _, point in ipairs(in_buffer(buf)) do
      point.file = context.identity_of(buf)
      settle(point, buf)
      if not point.is_gone then
        vim.fn.sign_place(0, GROUP, SIGN, buf, { lnum = point.line, priority = 20 })
      end
    end
  end
end

---@param buf integer
local function attach(buf)
  local is_due = false
  local function refresh_soon()
    if not is_due then
      is_due = true
      vim.schedule(function()
        is_due = false
        refresh(buf)
      end)
    end
  end
  attached[buf] = api.nvim_buf_attach(buf, false, {
    on_lines = function(_, _, _, first, last, new_last)
      for _, point in ipairs(in_buffer(buf)) do
        -- The mark of a deleted line lands on the next declaration, which is not this one under a new name.
        point.was_cut = point.was_cut
          or (point.line > first and point.line <= last and (new_last < last or last > first + 1))
        point.line = point.line > last and point.line + new_last - last or point.line
      end
      refresh_soon()
    end,
    on_reload = function()
      for _, point in ipairs(in_buffer(buf)) do
        point.was_cut = true
      end
      refresh_soon()
    end,
    on_detach = function()
      attached[buf] = nil
      for _, point in ipairs(in_buffer(buf)) do
        point.buf, point.mark = nil, nil
      end
    end,
  })
end

---@param buf integer
local function adopt(buf)
  local file = context.identity_of(buf)
  for _, point in ipairs(breakpoints) do
    point.buf = point.buf or (point.file == file and buf or nil)
  end
  if #in_buffer(buf) > 0 and not attached[buf] then
    attach(buf)
  end
  refresh(buf)
end

--- Those whose declarations are there, each with its present line.
---@return { name: string, file: string, line: integer }[]
function M.list()
  vim.tbl_map(refresh, vim.tbl_keys(attached))
  local found = {}
  for _, point in ipairs(breakpoints) do
    found[#found + 1] = not point.is_gone and { name = point.name, file = point.file, line = point.line } or nil
  end
  return found
end

--- Returns whether there is now a breakpoint.
---@param wanted { file: string, buf?: integer, name: string, line: integer, column: integer }
---@return boolean
function M.toggle(wanted)
  vim.cmd('highlight default link ElfBreakpoint DiagnosticError')
  if #vim.fn.sign_getdefined(SIGN) == 0 then
    vim.fn.sign_define(SIGN, { text = '●', texthl = 'ElfBreakpoint' })
  end
  api.nvim_create_autocmd('BufReadPost', {
    group = api.nvim_create_augroup(GROUP, { clear = true }),
    callback = function(event)
      adopt(event.buf)
    end,
  })
  M.list()
  local others = vim.tbl_filter(function(point)
    return point.is_gone or not (point.file == wanted.file and point.line == wanted.line and point.name == wanted.name)
  end, breakpoints)
  local is_new = #others == #breakpoints
  breakpoints = others
  if is_new then
    breakpoints[#breakpoints + 1] =
      { file = wanted.file, name = wanted.name, line = wanted.line, column = wanted.column }
  end
  if wanted.buf and api.nvim_buf_is_loaded(wanted.buf) then
    adopt(wanted.buf)
  end
  return is_new
end

--- Returns how many there were.
---@return integer
function M.clear()
  local count = #M.list()
  breakpoints = {}
  vim.fn.sign_unplace(GROUP)
  return count
end

return M
