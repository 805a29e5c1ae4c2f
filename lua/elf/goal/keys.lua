-- The keys inside the goal panel.
local api = vim.api
local context = require('elf.context')
local host = require('elf.host')
local window = require('elf.window')
local M = {}

---@param text string
local function complain(text)
  require('elf.message').show({ text = text, level = 'error' })
end

---@param name string?
---@return elf.Variable?
local function variable_named(name)
  return vim.tbl_filter(function(variable)
    return variable.name == name
  end, require('elf.goal').view().variables)[1]
end

--- The name at the cursor, and the variable of the goal that it means, if any.
---@return string
---@return elf.Variable?
local function name_at_cursor()
  local name = vim.fn.expand('<cword>')
  return name, variable_named(name)
end

---@param win integer
---@param variable elf.Variable
local function go_to_variable(win, variable)
  api.nvim_set_current_win(win)
  vim.cmd("normal! m'")
  vim.fn.cursor(variable.position.line, variable.position.column)
end

local function show_type()
  local name, variable = name_at_cursor()
  if variable then
    local here = { line = vim.fn.line('.'), column = vim.fn.col('.') }
    local lines = vim.split(name .. ' : ' .. variable.type, '\n', { plain = true })
    require('elf.float').show_here(lines, { start = here, ['end'] = here })
  elseif name ~= '' then
    return host.command(context.capture('typeInPanel', { args = name }))
  end
  host.announce_done()
end

--- The jump happens in the source's window, so the panel stays a panel.
local function go_to_definition()
  local name, variable = name_at_cursor()
  local win = context.source_window()
  if name == '' or not win then
    return
  elseif variable and not variable.position then
    return complain(name .. ' is not written in the text: K shows its type.')
  elseif not variable and #require('elf.definition').tags(name, '') == 0 then
    return complain(name .. ' is not a declared constant.')
  end
  if variable then
    go_to_variable(win, variable)
  else
    api.nvim_set_current_win(win)
    -- A tag that starts with a slash is a pattern.
    local tag = name:find('^/') and [[/\V\^]] .. name:gsub([[\]], [[\\]]) .. [[\$]] or name
    local ok, problem = pcall(api.nvim_command, 'tag ' .. vim.fn.escape(tag, '|"'))
    if not ok then
      complain(require('elf.message').reason(problem))
    end
  end
end

--- A premise is inserted, and a given variable is split. The numbers must be those of the text as it now is.
local function act_on_line()
  local goal, win = require('elf.goal'), context.source_window()
  if not win then
    return
  elseif not goal.is_current() then
    return complain('The panel is out of date: try again in a moment.')
  end
  local line = vim.fn.line('.') - 1
  for _, entry in ipairs(goal.view().premises) do
    if entry[1] == line then
      api.nvim_set_current_win(win)
      return vim.cmd('ElfPremise ' .. entry[2])
    end
  end
  local variable = variable_named(vim.fn.getline('.'):match('^(%S+) :'))
  if variable and variable.position then
    go_to_variable(win, variable)
    vim.cmd('ElfSplit')
  end
end

---@param buf integer
function M.map(buf)
  window.map(buf, 'K', show_type)
  window.map(buf, '<C-]>', go_to_definition)
  window.map(buf, '<CR>', act_on_line)
  for keys, step in pairs({ [']_'] = 1, ['[_'] = -1 }) do
    window.map(buf, keys, function()
      api.nvim_set_current_win(context.source_window() or 0)
      require('elf.holes').jump(step)
    end)
  end
  window.map(buf, 'q', '<Cmd>ElfGoal<CR>')
  window.map(buf, '<C-C>', '<Cmd>ElfInterrupt<CR>')
end

return M
