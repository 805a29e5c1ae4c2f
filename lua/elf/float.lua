-- The one floating window for types, completions and errors, and the highlight that goes with it.
local api = vim.api
local context = require('elf.context')
local idle = require('elf.idle')
local window = require('elf.window')
local M = {}

local namespace = api.nvim_create_namespace('elf.subterm')
local GROUP = 'elf_float'
---@type { win: integer, source: integer, key?: integer|elf.ListedError }?
local shown

function M.close()
  if shown then
    local closing = shown
    shown = nil
    api.nvim_create_augroup(GROUP, { clear = true })
    window.close(closing.win)
    if api.nvim_buf_is_valid(closing.source) then
      api.nvim_buf_clear_namespace(closing.source, namespace, 0, -1)
    end
  end
end

---@param buf integer
---@param range elf.Range
---@return integer namespace
function M.highlight(buf, range)
  vim.cmd('highlight default link ElfSubterm Visual')
  -- An error may end past the last line's end.
  pcall(api.nvim_buf_set_extmark, buf, namespace, range.start.line - 1, range.start.column - 1, {
    end_row = range['end'].line - 1,
    end_col = range['end'].column - 1,
    hl_group = 'ElfSubterm',
    strict = false,
  })
  return namespace
end

---@param place elf.Place
---@param version elf.Version
local function close_on_movement(place, version)
  local group = api.nvim_create_augroup(GROUP, { clear = true })
  local function on(events, callback)
    api.nvim_create_autocmd(events, { group = group, callback = callback })
  end
  local function close_if_moved()
    local inside = shown and api.nvim_get_current_win() == shown.win
    if shown and not inside and not (idle.is_at(place) and context.unchanged(version)) then
      M.close()
    end
  end
  local top = vim.fn.line('w0')
  on({ 'CursorMoved', 'CursorMovedI', 'TextChanged', 'TextChangedI' }, close_if_moved)
  -- WinEnter and BufEnter also fire in passing, while another window is being opened or a buffer is being wiped.
  on({ 'WinEnter', 'BufEnter' }, vim.schedule_wrap(close_if_moved))
  on({ 'InsertEnter', 'TabLeave', 'VimResized' }, M.close)
  on('QuitPre', function()
    if shown and api.nvim_get_current_win() ~= shown.win then
      M.close()
    end
  end)
  on('WinClosed', function(event)
    local closing = shown
    if closing and tonumber(event.match) == closing.win then
      vim.schedule(function()
        if shown == closing then
          M.close()
        end
      end)
    end
  end)
  on('WinScrolled', function()
    if api.nvim_get_current_win() == place.win and vim.fn.line('w0') ~= top then
      M.close()
    end
  end)
end

--- Returns false, and shows nothing, if the mode, the cursor or the text is no longer as it was at the question.
--- Lines that are laid out already come with `decorate`, which gets their buffer, and are not broken again.
---@param float elf.Float
---@param decorate fun(buf: integer)|nil
---@return boolean
function M.show(float, decorate)
  local source = float.source
  local visible = api.nvim_win_is_valid(source.win) and api.nvim_win_get_buf(source.win) == source.buf
  if not (visible and idle.is_at(float.place) and idle.in_normal_mode() and context.unchanged(source)) then
    return false
  end
  M.close()
  require('elf.notice').close()
  vim.cmd('redraw')
  local lines = decorate and float.lines or require('elf.wrap').lines(float.lines, window.float_width())
  local buf = window.scratch_buffer('twelfoutput', lines)
  if decorate then
    decorate(buf)
  end
  window.map(buf, 'q', M.close)
  window.map(buf, '<Esc>', M.close)
  shown = { win = window.float(buf, source.win, float.range, false), source = source.buf, key = float.key }
  if float.highlight then
    M.highlight(source.buf, float.range)
  end
  close_on_movement(float.place, source)
  return true
end

--- Shows a float about a range of the current buffer.
---@param lines string[]
---@param range elf.Range
---@param key elf.ListedError?
function M.show_here(lines, range, key)
  local buf = api.nvim_get_current_buf()
  local place = idle.place()
  local source = { win = place.win, buf = buf, file = context.file_of(buf), tick = api.nvim_buf_get_changedtick(buf) }
  M.show({ lines = lines, range = range, highlight = true, source = source, place = place, key = key })
end

---@return boolean
function M.is_open()
  return shown ~= nil and api.nvim_win_is_valid(shown.win)
end

--- The key of the float that is open.
---@return integer|elf.ListedError|nil
function M.key()
  return shown and M.is_open() and shown.key or nil
end

return M
