-- The debugger's single keys. A buffer of the user's has them only on loan, while the cursor is in the debugger.
local api = vim.api
local window = require('elf.window')
local M = {}

---@alias elf.Keys table<string, string|function>

---@type { buf: integer, keys: elf.Keys, hidden: vim.api.keyset.get_keymap[] }?
local loan

--- The mapping as it was, from an entry of nvim_buf_get_keymap().
---@param buf integer
---@param map vim.api.keyset.get_keymap
local function put_back(buf, map)
  local options = { callback = map.callback, desc = map.desc }
  for _, flag in ipairs({ 'noremap', 'silent', 'expr', 'nowait', 'script', 'replace_keycodes' }) do
    options[flag] = (map[flag] or 0) ~= 0 or nil
  end
  local rhs = (map.rhs or ''):gsub('<[Ss][Ii][Dd]>', ('<SNR>%d_'):format(map.sid or 0))
  -- One that was made for several modes has only lost Normal mode, and is made whole where Vim has a name for that.
  api.nvim_buf_set_keymap(buf, map.mode == ' ' and '' or 'n', map.lhs, rhs, options)
end

function M.take_back()
  local ended = loan
  loan = nil
  if not (ended and api.nvim_buf_is_valid(ended.buf)) then
    return
  end
  for key in pairs(ended.keys) do
    pcall(api.nvim_buf_del_keymap, ended.buf, 'n', key)
  end
  for _, map in ipairs(ended.hidden) do
    put_back(ended.buf, map)
  end
end

---@param buf integer
---@param keys elf.Keys
function M.give(buf, keys)
  for key, action in pairs(keys) do
    window.map(buf, key, action)
  end
end

---@param buf integer
---@param keys elf.Keys
function M.lend(buf, keys)
  if loan and loan.buf == buf and loan.keys == keys then
    return
  end
  M.take_back()
  local hidden = vim.tbl_filter(function(map)
    return keys[map.lhs] ~= nil
  end, api.nvim_buf_get_keymap(buf, 'n'))
  loan = { buf = buf, keys = keys, hidden = hidden }
  M.give(buf, keys)
end

return M
