-- The keys inside the goal panel.
local api = vim.api
local context = require('elf.context')
local host = require('elf.host')
local window = require('elf.window')
local M = {}

local function complain(text)
  require('elf.message').show({ text = text, level = 'error' })
end

--- The name at the cursor, and the variable of the goal that it means, if any.
local function name_at_cursor()
  local name = vim.fn.expand('<cword>')
  for _, variable in ipairs(require('elf.goal').view().variables) do
    if variable.name == name then
      return name, variable
    end
  end
  return name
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
  api.nvim_set_current_win(win)
  if variable then
    vim.cmd("normal! m'")
    vim.fn.cursor(variable.position.line, variable.position.column)
  else
    -- A tag that starts with a slash is a pattern.
    local tag = name:find('^/') and [[/\V\^]] .. name:gsub([[\]], [[\\]]) .. [[\$]] or name
    local ok, problem = pcall(vim.cmd, 'tag ' .. vim.fn.escape(tag, '|"'))
    if not ok then
      complain(require('elf.message').reason(problem))
    end
  end
end

local function insert_premise()
  local win = context.source_window()
  for _, entry in ipairs(win and require('elf.goal').view().premises or {}) do
    if entry[1] + 1 == vim.fn.line('.') then
      api.nvim_set_current_win(win)
      return vim.cmd('ElfPremise ' .. entry[2])
    end
  end
end

function M.map(buf)
  window.map(buf, 'K', show_type)
  window.map(buf, '<C-]>', go_to_definition)
  window.map(buf, '<CR>', insert_premise)
  window.map(buf, 'q', '<Cmd>ElfGoal<CR>')
  window.map(buf, '<C-C>', '<Cmd>ElfInterrupt<CR>')
end

return M
