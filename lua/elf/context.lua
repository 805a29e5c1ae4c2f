-- The editor as it stands when a command is given: an Invocation of src/nvim/invocation.ts.
local api = vim.api
local M = {}

local LINE_ENDS = { unix = '\n', dos = '\r\n', mac = '\r' }

---@param buf integer
---@return boolean
function M.is_elf(buf)
  local filetype = vim.bo[buf].filetype
  return filetype == 'twelf' or filetype == 'twelfconfig'
end

--- netrw and the like edit real files through these.
local REMOTE_SCHEMES = { 'scp', 'sftp', 'ftp', 'rcp', 'rsync', 'dav', 'davs', 'ssh' }

--- Tools such as fugitive name a buffer by a URL. The files on disk are not the ones that its text was written for.
---@param buf integer
---@return boolean
function M.is_other_revision(buf)
  local scheme = api.nvim_buf_get_name(buf):match('^(%a[%w+.-]+):[/\\][/\\]')
  return scheme ~= nil and not vim.tbl_contains(REMOTE_SCHEMES, scheme:match('%w*$'))
end

---@param buf integer
---@return boolean
function M.is_writable(buf)
  return vim.bo[buf].buftype == '' and api.nvim_buf_get_name(buf) ~= '' and not M.is_other_revision(buf)
end

---@param buf integer
---@return string
function M.file_of(buf)
  local name = api.nvim_buf_get_name(buf)
  return name ~= '' and name or vim.fn.fnamemodify(('untitled-%d.elf'):format(buf), ':p')
end

--- What a buffer's file is known by, whichever links lead to it. The file need not exist yet.
---@param buf integer
---@return string
function M.identity_of(buf)
  local file = M.file_of(buf)
  return vim.loop.fs_realpath(file) or vim.fn.resolve(file)
end

---@param buf integer
---@return string
function M.text_of(buf)
  local ending = LINE_ENDS[vim.bo[buf].fileformat]
  local text = table.concat(api.nvim_buf_get_lines(buf, 0, -1, true), ending)
  return require('elf.reading').as_utf8(buf, text) .. (vim.bo[buf].endofline and ending or '')
end

---@param buf integer
---@return elf.Version
local function version_of(buf)
  return { buf = buf, file = M.file_of(buf), tick = api.nvim_buf_get_changedtick(buf) }
end

---@param version elf.Version
---@return boolean
function M.unchanged(version)
  return api.nvim_buf_is_loaded(version.buf)
    and vim.deep_equal(version_of(version.buf), {
      buf = version.buf,
      file = version.file,
      tick = version.tick,
    })
end

--- Every buffer that may hold a file of a configuration. Text comes with `source` and with those that the disk lacks.
---@param request { source?: integer }
---@return elf.BufferState[]
function M.buffers(request)
  local found = {}
  for _, buf in ipairs(api.nvim_list_bufs()) do
    if api.nvim_buf_is_loaded(buf) and (M.is_elf(buf) or vim.bo[buf].buftype == '') then
      local state = version_of(buf) --[[@as elf.BufferState]]
      state.modified = vim.bo[buf].modified
      state.writable = M.is_writable(buf)
      state.unsaved = state.modified or not state.writable or vim.fn.filereadable(state.file) == 0
      if M.is_elf(buf) and (state.unsaved or buf == request.source) then
        state.text = M.text_of(buf)
      end
      found[#found + 1] = state
    end
  end
  return found
end

--- From a window without a file, such as the answers or the quickfix list, commands act on the Elf window beside it.
---@return integer?
function M.source_window()
  if M.is_elf(0) then
    return api.nvim_get_current_win()
  elseif vim.bo.buftype == '' then
    return nil
  end
  local beside = vim.list_extend({ vim.fn.win_getid(vim.fn.winnr('#')) }, api.nvim_tabpage_list_wins(0))
  for _, win in ipairs(beside) do
    if win ~= 0 and M.is_elf(api.nvim_win_get_buf(win)) and not M.is_other_revision(api.nvim_win_get_buf(win)) then
      return win
    end
  end
end

---@param call elf.Call
---@return elf.Range
local function selected_range(call)
  local first, last = vim.fn.getpos("'<"), vim.fn.getpos("'>")
  if first[2] ~= call.line1 or last[2] ~= call.line2 then
    first, last = { 0, call.line1, 1 }, { 0, call.line2, math.huge }
  end
  local line = api.nvim_buf_get_lines(0, call.line2 - 1, call.line2, true)[1]
  local column = math.min(last[3], #line + 1)
  if vim.o.selection ~= 'exclusive' then
    column = column + #vim.fn.matchstr(line, '.', column - 1)
  end
  return { start = { line = first[2], column = first[3] }, ['end'] = { line = last[2], column = column } }
end

---@param win integer
---@param call elf.Call
---@return elf.Source
local function source_of(win, call)
  local buf = api.nvim_win_get_buf(win)
  local cursor = api.nvim_win_get_cursor(win)
  local position = { line = cursor[1], column = cursor[2] + 1 }
  local source = version_of(buf) --[[@as elf.Source]]
  source.win = win
  source.isConfig = vim.bo[buf].filetype == 'twelfconfig'
  source.isOtherRevision = M.is_other_revision(buf)
  source.range = call.selects and M.is_elf(0) and selected_range(call) or { start = position, ['end'] = position }
  return source
end

---@param name string
---@param default boolean
---@return boolean
function M.flag(name, default)
  local value = vim.g[name]
  if value == nil then
    return default
  end
  return value ~= 0 and value ~= false
end

---@return elf.Setting
function M.setting()
  return {
    cwd = vim.fn.getcwd(),
    columns = vim.o.columns,
    options = {
      solveDefault = vim.g.elf_solve_default,
      chatter = vim.g.elf_chatter,
      serverProgram = vim.g.elf_server_program,
      jumpToError = M.flag('elf_jump_to_error', true),
      unsafe = M.flag('elf_unsafe', false),
    },
  }
end

---@param name string
---@param call elf.Call
---@return elf.Invocation
function M.capture(name, call)
  local ranged = (call.range or 0) > 0
  local win = call.win or M.source_window()
  local source = win and source_of(win, { selects = call.selects, line1 = call.line1, line2 = call.line2 })
  return vim.tbl_extend('error', M.setting(), {
    name = name,
    argument = vim.trim(call.args or ''),
    rawArgument = call.args or '',
    bang = call.bang or false,
    count = ranged and call.line2 or nil,
    place = require('elf.idle').place(),
    source = source,
    buffers = M.buffers({ source = source and source.buf }),
  })
end

return M
