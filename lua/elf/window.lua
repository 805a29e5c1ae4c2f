-- What floats, panes, the menu and the terminal have in common.
local api = vim.api
local M = {}

function M.scratch_buffer(filetype, lines)
  local buf = api.nvim_create_buf(false, true)
  vim.bo[buf].undolevels = -1
  api.nvim_buf_set_lines(buf, 0, -1, true, lines)
  vim.bo[buf].modifiable = false
  vim.bo[buf].filetype = filetype
  return buf
end

function M.map(buf, keys, action)
  vim.keymap.set('n', keys, action, { buffer = buf, nowait = true, silent = true })
end

function M.close(win)
  if api.nvim_win_is_valid(win) then
    pcall(api.nvim_win_close, win, true)
  end
end

function M.showing(buf)
  return vim.tbl_filter(function(win)
    return api.nvim_win_get_buf(win) == buf
  end, api.nvim_tabpage_list_wins(0))[1]
end

local function pane_height(panes)
  return math.max(3, math.min(12, math.floor(vim.o.lines / (panes + 2))))
end

--- Runs commands that open a window at the bottom, and leaves the cursor and the mode as they are.
function M.open_at_bottom(action)
  local before = api.nvim_tabpage_list_wins(0)
  local panes = vim.tbl_filter(function(win)
    return vim.wo[win].winfixheight and api.nvim_win_get_width(win) == vim.o.columns
  end, before)
  local heights = vim.tbl_map(api.nvim_win_get_height, panes)
  local opened
  api.nvim_win_call(api.nvim_get_current_win(), function()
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

--- The buffer's window in this tab, opened at the bottom if there is none. Nil where there is no room.
function M.split(buf)
  if not M.showing(buf) then
    M.open_at_bottom(function(height)
      vim.cmd(('botright %dsplit'):format(height))
      api.nvim_win_set_buf(0, buf)
      vim.cmd('setlocal winfixheight nonumber norelativenumber nospell nolist nofoldenable signcolumn=no')
      vim.cmd('setlocal noscrollbind nocursorbind nodiff colorcolumn=')
    end)
  end
  return M.showing(buf)
end

--- Opens a bordered float of the text's size at a position in `win`: below it, or above if more fits there.
function M.float(buf, win, position, enter)
  local widths = vim.tbl_map(vim.fn.strdisplaywidth, api.nvim_buf_get_lines(buf, 0, -1, true))
  local width = math.max(1, math.min(vim.fn.max(widths), vim.o.columns - 2))
  local height = 0
  for _, line_width in ipairs(widths) do
    height = height + math.max(1, math.ceil(line_width / width))
  end
  local from = vim.fn.screenpos(win, position.start.line, position.start.column)
  local to = vim.fn.screenpos(win, position['end'].line, 1)
  local top = math.max(from.row, 1)
  local bottom = math.max(to.row, top)
  local room_below, room_above = vim.o.lines - vim.o.cmdheight - bottom - 2, top - 3
  local above = height > room_below and room_above > room_below
  local room = above and room_above or room_below
  -- Covering the position is better than hiding most of the text.
  height = math.max(1, math.min(height, (enter or room < 5) and vim.o.lines - vim.o.cmdheight - 2 or room))
  local row = above and top - 3 - height or bottom
  local float = api.nvim_open_win(buf, enter, {
    relative = 'editor',
    row = math.max(0, math.min(row, vim.o.lines - vim.o.cmdheight - height - 2)),
    col = math.max(0, math.min(from.col - 2, vim.o.columns - width - 2)),
    width = width,
    height = height,
    style = 'minimal',
    border = vim.o.ambiwidth == 'single' and 'rounded' or { '+', '-', '+', '|' },
  })
  vim.bo[buf].bufhidden = 'wipe'
  api.nvim_win_call(float, function()
    vim.cmd('setlocal wrap nolinebreak nobreakindent nofoldenable noscrollbind nocursorbind')
  end)
  return float
end

return M
