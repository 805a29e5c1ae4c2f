-- A float of our own: the terminal interface of Neovim 0.7 has no :popup.
local api = vim.api
local window = require('elf.window')
local M = {}

local namespace = api.nvim_create_namespace('elf.menu')
--- The byte at which a line's label has ended.
local LABEL_END = 27

---@param lines elf.MenuLine[]
---@return integer
local function buffer_of(lines)
  local buf = window.scratch_buffer(
    '',
    vim.tbl_map(function(line)
      return line.text
    end, lines)
  )
  for number, line in ipairs(lines) do
    local is_entry = line.command or line.page
    local mark = { end_col = #line.text, hl_group = is_entry and 'Comment' or 'Title' }
    api.nvim_buf_set_extmark(buf, namespace, number - 1, is_entry and math.min(LABEL_END, #line.text) or 0, mark)
  end
  return buf
end

---@param pages table<string, elf.MenuLine[]>
---@param page string
local function show(pages, page)
  local origin, lines = api.nvim_get_current_win(), pages[page]
  local buf = buffer_of(lines)
  local cursor = { line = vim.fn.line('.'), column = vim.fn.col('.') }
  local menu = window.float(buf, origin, { start = cursor, ['end'] = cursor }, true)
  vim.cmd('setlocal cursorline nowrap')
  api.nvim_win_set_cursor(menu, { 2, 0 })

  local function close()
    window.close(menu)
    if api.nvim_win_is_valid(origin) then
      api.nvim_set_current_win(origin)
    end
  end
  local function choose(line)
    if line and line.command then
      close()
      api.nvim_feedkeys(api.nvim_replace_termcodes('<Plug>(' .. line.command .. ')', true, true, true), 'im', false)
    elseif line and line.page then
      close()
      show(pages, line.page)
    end
  end
  for _, command in ipairs(require('elf.commands')) do
    if command.key then
      window.map(buf, '<LocalLeader>' .. command.key, function()
        choose({ command = command.name })
      end)
    end
  end
  window.map(buf, '<CR>', function()
    choose(lines[vim.fn.line('.')])
  end)
  window.map(buf, '<BS>', function()
    choose({ page = '' })
  end)
  window.map(buf, '<LeftMouse>', function()
    local mouse = vim.fn.getmousepos()
    if mouse.winid == menu then
      choose(lines[mouse.line])
    else
      close()
    end
  end)
  for _, keys in ipairs({ 'q', '<Esc>', '<RightMouse>' }) do
    window.map(buf, keys, close)
  end
  -- The rest of the click that opened the page would start a selection in it.
  for _, keys in ipairs({ '<RightRelease>', '<RightDrag>', '<LeftRelease>', '<LeftDrag>' }) do
    window.map(buf, keys, '<Nop>')
  end
  api.nvim_create_autocmd('WinLeave', {
    buffer = buf,
    callback = vim.schedule_wrap(function()
      window.close(menu)
    end),
  })
end

function M.open()
  require('elf.float').close()
  local source, relevant = require('elf.context').source_window(), {}
  if source then
    api.nvim_win_call(source, function()
      relevant = require('elf.menu.relevant').commands()
    end)
  end
  show(require('elf.menu.pages').lay_out(relevant, source and api.nvim_win_get_buf(source) or 0), '')
end

return M
