-- A message that the command line has no room for, in a float at the bottom. The next key in Normal mode removes it.
local api = vim.api
local window = require('elf.window')
local M = {}

local LIFETIME_MS = 10000
local MOST_ROWS = 6
local namespace = api.nvim_create_namespace('elf.notice')

---@type integer?
local shown

function M.close()
  if shown then
    window.close(shown)
    -- Neovim refuses while text is locked, and then a later key closes it.
    shown = api.nvim_win_is_valid(shown) and shown or nil
  end
end

require('elf.typing').on_key(function()
  if shown and not api.nvim_get_mode().mode:find('^[iR]') then
    M.close()
  end
end)
api.nvim_create_autocmd(
  { 'QuitPre', 'TabLeave', 'VimResized' },
  { group = api.nvim_create_augroup('elf_notice', {}), callback = M.close }
)

---@param text string
---@param highlight string?
function M.show(text, highlight)
  M.close()
  local rows = require('elf.wrap').lines({ text }, vim.o.columns)
  local buf = window.scratch_buffer('', rows)
  vim.bo[buf].bufhidden = 'wipe'
  api.nvim_buf_set_extmark(buf, namespace, 0, 0, { end_row = #rows - 1, end_col = #rows[#rows], hl_group = highlight })
  local height = math.min(#rows, MOST_ROWS)
  local win = api.nvim_open_win(buf, false, {
    relative = 'editor',
    -- Where Neovim allows it, this covers the short form on the command line.
    row = math.max(0, vim.o.lines - height),
    zindex = 250,
    col = 0,
    width = vim.o.columns,
    height = height,
    style = 'minimal',
    border = 'none',
    focusable = false,
    noautocmd = true,
  })
  shown = win
  vim.defer_fn(function()
    if shown == win then
      M.close()
    end
  end, LIFETIME_MS)
end

return M
