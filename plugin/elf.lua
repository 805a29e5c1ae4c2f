-- Neovim runs plugin files at every start-up, so this one only defines commands and mappings.
if vim.g.loaded_elf or vim.fn.has('nvim-0.7') == 0 then
  return
end
vim.g.loaded_elf = 1

-- The loop below is just long enough for LuaJIT to compile it, which takes longer than running it.
if jit then
  jit.off(true)
end

-- require() would search all of 'runtimepath', which takes longer than the rest of this file.
local root = debug.getinfo(1, 'S').source:match('^@(.*)plugin[/\\]elf%.lua$')
package.loaded['elf.commands'] = root and dofile(root .. 'lua/elf/commands.lua')

for _, command in ipairs(require('elf.commands')) do
  local name = command.name
  local attributes = { bar = true, desc = command.label }
  for attribute, value in pairs(command.takes or {}) do
    attributes[attribute] = value
  end
  vim.api.nvim_create_user_command(name, function(call)
    require('elf').run(command, call --[[@as elf.Call]])
  end, attributes)

  local plug = '<Plug>(' .. name .. ')'
  local keys = command.keys or ('<Cmd>' .. name .. '<CR>')
  vim.api.nvim_set_keymap('n', plug, keys, { noremap = true, desc = command.label })
  if command.visual then
    vim.api.nvim_set_keymap('x', plug, ':' .. name .. '<CR>', { noremap = true, silent = true, desc = command.label })
  end
end

-- Under lazy loading, files may have been opened before the plugin was there to recognise them.
if vim.v.vim_did_enter == 1 or vim.api.nvim_buf_is_loaded(0) then
  vim.schedule(function()
    require('elf.buffer').adopt_open_buffers()
  end)
end
