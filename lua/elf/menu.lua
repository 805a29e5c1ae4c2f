-- A float of our own: the terminal interface of Neovim 0.7 has no :popup.
local api = vim.api
local window = require('elf.window')
local M = {}

local namespace = api.nvim_create_namespace('elf.menu')

---@param name string
---@return string
local function keys_for(name)
  for _, maps in ipairs({ api.nvim_buf_get_keymap(0, 'n'), api.nvim_get_keymap('n') }) do
    for _, map in ipairs(maps) do
      if map.rhs == '<Plug>(' .. name .. ')' then
        return (map.lhs:gsub(' ', '<Space>'))
      end
    end
  end
  return ''
end

--- The lines, and the command on each line that has one.
---@return string[]
---@return table<integer, string>
local function lay_out()
  local lines, names = {}, {}
  for _, command in ipairs(require('elf.commands')) do
    lines[#lines + 1] = command.group
    if command.name ~= 'ElfMenu' then
      lines[#lines + 1] = ('  %-24s %-21s %s '):format(command.label, ':' .. command.name, keys_for(command.name))
      names[#lines] = command.name
    end
  end
  return lines, names
end

function M.open()
  require('elf.float').close()
  local origin = api.nvim_get_current_win()
  local lines, names = lay_out()
  local buf = window.scratch_buffer('', lines)
  for number, line in ipairs(lines) do
    local mark = { end_col = #line, hl_group = names[number] and 'Comment' or 'Title' }
    api.nvim_buf_set_extmark(buf, namespace, number - 1, names[number] and line:find(':') - 1 or 0, mark)
  end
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
    if names[line] then
      close()
      api.nvim_feedkeys(api.nvim_replace_termcodes('<Plug>(' .. names[line] .. ')', true, true, true), 'im', false)
    end
  end
  window.map(buf, '<CR>', function()
    choose(vim.fn.line('.'))
  end)
  window.map(buf, '<LeftMouse>', function()
    local mouse = vim.fn.getmousepos()
    if mouse.winid == menu then
      choose(mouse.line)
    else
      close()
    end
  end)
  for _, keys in ipairs({ 'q', '<Esc>', '<RightMouse>' }) do
    window.map(buf, keys, close)
  end
  -- The rest of the click that opened the menu would start a selection in it.
  window.map(buf, '<RightRelease>', '<Nop>')
  window.map(buf, '<RightDrag>', '<Nop>')
  api.nvim_create_autocmd('WinLeave', {
    buffer = buf,
    callback = vim.schedule_wrap(function()
      window.close(menu)
    end),
  })
end

return M
