-- The debugger's two windows, in a column of their own, and the way back to the layout without them.
local api = vim.api
local window = require('elf.window')
local M = {}

local KEYS = 's into  n over  o out  c continue  r cursor  b back  q quit'
local TITLE = 'elf://debug'

---@class elf.Layout
---@field layout any[]
---@field sizes? string
---@field views table<integer, { buf: integer, view: vim.fn.winsaveview.ret }>
---@field current integer
---@field previous integer

---@class elf.Column
---@field before elf.Layout
---@field buf integer the side window's buffer
---@field loaded table<integer, boolean> true for a buffer that only the debugger has opened
---@field source? integer
---@field side? integer

---@return elf.Layout
local function remember()
  local views = {}
  for _, win in ipairs(api.nvim_tabpage_list_wins(0)) do
    views[win] = { buf = api.nvim_win_get_buf(win), view = api.nvim_win_call(win, vim.fn.winsaveview) }
  end
  local current, previous = api.nvim_get_current_win(), vim.fn.win_getid(vim.fn.winnr('#'))
  return {
    layout = vim.fn.winlayout(),
    sizes = vim.fn.winrestcmd(),
    views = views,
    current = current,
    previous = previous,
  }
end

--- What the user has changed in the meantime stays changed.
---@param before elf.Layout
local function restore(before)
  for win, was in pairs(before.views) do
    if api.nvim_win_is_valid(win) then
      api.nvim_win_call(win, function()
        if before.sizes and vim.deep_equal(vim.fn.winlayout(), before.layout) then
          vim.cmd(before.sizes .. before.sizes)
        end
        before.sizes = nil
        local view = vim.fn.winsaveview()
        if api.nvim_get_current_buf() == was.buf and view.lnum == was.view.lnum and view.col == was.view.col then
          vim.fn.winrestview(was.view)
        end
      end)
    end
  end
end

---@return integer
local function side_buffer()
  local buf = window.named_buffer(TITLE)
  return buf
end

---@param column elf.Column
---@param width integer
local function split(column, width)
  if width < vim.o.columns then
    vim.cmd(('botright %dvsplit'):format(width))
  else
    vim.cmd(('botright %dsplit'):format(math.floor((vim.o.lines - vim.o.cmdheight) * 0.75)))
  end
  column.source = api.nvim_get_current_win()
  vim.cmd('setlocal noscrollbind nocursorbind')
  vim.cmd(('belowright %dsplit'):format(math.floor(api.nvim_win_get_height(0) * 0.6)))
  column.side = api.nvim_get_current_win()
  api.nvim_win_set_buf(0, column.buf)
  vim.bo.bufhidden = 'wipe'
  vim.cmd('setlocal nonumber norelativenumber nospell nolist nofoldenable nodiff signcolumn=no colorcolumn=')
  vim.cmd('setlocal wrap linebreak breakindent breakindentopt=shift:3 statusline=' .. KEYS:gsub(' ', '\\ '))
end

--- Leaves the cursor where it is. A column as wide as the screen lies below the other windows.
---@param width integer
---@return elf.Column
function M.open(width)
  require('elf.float').close()
  local column = { before = remember(), buf = side_buffer(), loaded = {} }
  local ok, problem
  window.open_beside(api.nvim_get_current_win(), function()
    ok, problem = pcall(split, column, width)
  end)
  if not ok then
    M.close(column)
    error(problem, 0)
  end
  return column
end

--- Puts a file in the source window, and returns its buffer.
---@param column elf.Column
---@param file string
---@param buf integer?
---@return integer
function M.show(column, file, buf)
  if not (buf and api.nvim_buf_is_loaded(buf)) then
    local is_new = vim.fn.bufexists(file) == 0
    buf = vim.fn.bufadd(vim.fn.fnamemodify(file, ':.'))
    -- The warning about a swap file is raised as an error, once the text is there.
    pcall(vim.fn.bufload, buf)
    column.loaded[buf] = is_new or column.loaded[buf]
    if is_new and vim.bo[buf].filetype ~= 'twelf' then
      vim.bo[buf].filetype = 'twelf'
    end
  end
  if api.nvim_win_get_buf(column.source) ~= buf then
    api.nvim_win_call(column.source, function()
      vim.cmd('silent keepjumps hide buffer ' .. buf)
    end)
  end
  return buf
end

---@param buffers table<integer, boolean>
local function drop_unwanted(buffers)
  for buf, is_ours in pairs(buffers) do
    if is_ours and api.nvim_buf_is_valid(buf) and not vim.bo[buf].buflisted then
      if vim.bo[buf].modified or #vim.fn.win_findbuf(buf) > 0 then
        vim.bo[buf].buflisted = true
      else
        api.nvim_buf_delete(buf, {})
      end
    end
  end
end

--- Neovim's last window cannot be closed, and then goes back to the buffer that the user was in.
---@param column elf.Column
---@param goes_back boolean?
function M.close(column, goes_back)
  local before = column.before
  for _, win in ipairs({ column.source, column.side }) do
    window.close(win)
  end
  local origin = before.views[before.current].buf
  if column.side and api.nvim_win_is_valid(column.side) and api.nvim_win_get_buf(column.side) == column.buf then
    api.nvim_win_set_buf(column.side, api.nvim_buf_is_valid(origin) and origin or api.nvim_create_buf(true, false))
  end
  pcall(api.nvim_buf_delete, column.buf, { force = true })
  drop_unwanted(column.loaded)
  for _, win in ipairs(goes_back and { before.previous, before.current } or {}) do
    if win ~= 0 and api.nvim_win_is_valid(win) then
      api.nvim_set_current_win(win)
    end
  end
  restore(before)
end

return M
