-- What floats, panes, the menu and the terminal have in common.
local api = vim.api
local M = {}

---@param filetype string
---@param lines string[]
---@return integer
function M.scratch_buffer(filetype, lines)
  local buf = api.nvim_create_buf(false, true)
  vim.bo[buf].undolevels = -1
  api.nvim_buf_set_lines(buf, 0, -1, true, lines)
  vim.bo[buf].modifiable = false
  vim.bo[buf].filetype = filetype
  return buf
end

--- Makes the empty buffer of a pane. :bdelete or a restored session may have left an old one with that name.
---@param name string
---@return integer
function M.named_buffer(name)
  for _, old in ipairs(api.nvim_list_bufs()) do
    if api.nvim_buf_get_name(old) == name then
      api.nvim_buf_delete(old, { force = true })
    end
  end
  local buf = M.scratch_buffer('twelfoutput', {})
  api.nvim_buf_set_name(buf, name)
  require('elf.buffer').map_pane(buf)
  return buf
end

---@param buf integer
---@param keys string
---@param action string|function
function M.map(buf, keys, action)
  vim.keymap.set('n', keys, action, { buffer = buf, nowait = true, silent = true })
end

---@param win integer?
function M.close(win)
  if win and api.nvim_win_is_valid(win) then
    pcall(api.nvim_win_close, win, true)
  end
end

---@param buf integer?
---@return integer? win
function M.showing(buf)
  return vim.tbl_filter(function(win)
    return api.nvim_win_get_buf(win) == buf
  end, api.nvim_tabpage_list_wins(0))[1]
end

---@param panes integer
---@return integer
local function pane_height(panes)
  return math.max(3, math.min(12, math.floor(vim.o.lines / (panes + 2))))
end

--- Runs commands that open a window from `win`. The current window stays, and so does the one that CTRL-W p goes to.
---@param win integer
---@param action fun()
function M.open_beside(win, action)
  require('elf.quit').watch()
  local current, previous = api.nvim_get_current_win(), vim.fn.win_getid(vim.fn.winnr('#'))
  api.nvim_win_call(win, action)
  if previous ~= 0 and api.nvim_win_is_valid(previous) and api.nvim_win_is_valid(current) then
    vim.cmd(('noautocmd call win_gotoid(%d) | noautocmd call win_gotoid(%d)'):format(previous, current))
  end
end

--- Runs commands that open a window at the bottom, and leaves the cursor and the mode as they are.
---@param action fun(height: integer)
function M.open_at_bottom(action)
  local before = api.nvim_tabpage_list_wins(0)
  local panes = vim.tbl_filter(function(win)
    return vim.wo[win].winfixheight and api.nvim_win_get_width(win) == vim.o.columns
  end, before)
  local heights = vim.tbl_map(api.nvim_win_get_height, panes)
  local opened
  M.open_beside(api.nvim_get_current_win(), function()
    if pcall(action, pane_height(#panes + 1)) and not vim.tbl_contains(before, api.nvim_get_current_win()) then
      opened = api.nvim_get_current_win()
    end
  end)
  -- Vim takes the new window's lines from the one above it, even if that leaves it none.
  for index, win in ipairs(opened and panes or {}) do
    local height = api.nvim_win_get_height(opened)
    api.nvim_win_set_height(win, math.min(heights[index], pane_height(#panes + 1)))
    api.nvim_win_set_height(opened, height)
  end
end

--- Makes the current window a pane for the buffer. `fixed` is the option that keeps its size.
---@param buf integer
---@param fixed 'winfixheight'|'winfixwidth'
function M.furnish(buf, fixed)
  api.nvim_win_set_buf(0, buf)
  vim.cmd('setlocal ' .. fixed .. ' nonumber norelativenumber nospell nolist nofoldenable signcolumn=no')
  vim.cmd('setlocal noscrollbind nocursorbind nodiff colorcolumn=')
end

--- The buffer's window in this tab, opened at the bottom if there is none. Nil where there is no room.
---@param buf integer
---@return integer? win
function M.split(buf)
  vim.b[buf].elf_pane = true
  if not M.showing(buf) then
    M.open_at_bottom(function(height)
      vim.cmd(('botright %dsplit'):format(height))
      M.furnish(buf, 'winfixheight')
    end)
  end
  return M.showing(buf)
end

--- Our border, or nil where the user's 'winborder' applies, and the cells that it takes in each direction.
---@return string|string[]|nil
---@return integer
local function border()
  local chosen = vim.fn.exists('+winborder') == 1 and vim.o.winborder or ''
  if chosen ~= '' then
    return nil, ({ none = 0, shadow = 1 })[chosen] or 2
  end
  return vim.o.ambiwidth == 'single' and 'rounded' or { '+', '-', '+', '|' }, 2
end

--- The most that a line of a float can hold.
---@return integer
function M.float_width()
  return math.max(1, vim.o.columns - select(2, border()))
end

local clipping = api.nvim_create_namespace('elf.clipping')

--- Says on a float's last row how many lines are below it.
---@param float integer
---@param buf integer
local function mark_clipping(float, buf)
  local last = vim.fn.line('w0', float) + api.nvim_win_get_height(float) - 1
  local hidden = api.nvim_buf_line_count(buf) - last
  api.nvim_buf_clear_namespace(buf, clipping, 0, -1)
  if hidden > 0 then
    local text = (' ↓ %d more%s '):format(hidden, api.nvim_get_current_win() == float and '' or ': CTRL-W w')
    api.nvim_buf_set_extmark(
      buf,
      clipping,
      last - 1,
      0,
      { virt_text = { { text, 'MoreMsg' } }, virt_text_pos = 'right_align' }
    )
  end
end

--- Opens a float of the text's size at a position in `win`: below it, or above if more fits there.
---@param buf integer
---@param win integer
---@param position elf.Range
---@param enter boolean
---@return integer float
function M.float(buf, win, position, enter)
  local style, frame = border()
  local widths = vim.tbl_map(vim.fn.strdisplaywidth, api.nvim_buf_get_lines(buf, 0, -1, true))
  local from = vim.fn.screenpos(win, position.start.line, position.start.column)
  local to = vim.fn.screenpos(win, position['end'].line, 1)
  local top = math.max(from.row, 1)
  local bottom = math.max(to.row, top)
  local rows = vim.o.lines - vim.o.cmdheight - frame
  local room_below, room_above = rows - bottom, top - 1 - frame
  local above = #widths > room_below and room_above > room_below
  local room = above and room_above or room_below
  -- Covering the position is better than hiding most of the text.
  local height = math.max(1, math.min(#widths, (enter or room < 5) and rows or room))
  local width_for_mark = height < #widths and 24 or 1
  local width = math.min(math.max(vim.fn.max(widths), width_for_mark), M.float_width())
  local float = api.nvim_open_win(buf, enter, {
    relative = 'editor',
    row = math.max(0, math.min(above and room_above - height or bottom, rows - height)),
    col = math.max(0, math.min(from.col - 1 - math.floor(frame / 2), M.float_width() - width)),
    width = width,
    height = height,
    style = 'minimal',
    border = style,
  })
  vim.bo[buf].bufhidden = 'wipe'
  api.nvim_win_call(float, function()
    vim.cmd('setlocal wrap linebreak nobreakindent nofoldenable noscrollbind nocursorbind')
  end)
  local function mark()
    if api.nvim_win_is_valid(float) then
      mark_clipping(float, buf)
    end
  end
  mark()
  api.nvim_create_autocmd({ 'CursorMoved', 'WinScrolled' }, { buffer = buf, callback = mark })
  return float
end

return M
