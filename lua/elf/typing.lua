-- Tells the keys that the user types from the other keys that Neovim runs.
local api = vim.api
local M = {}

--- Events that arrive as keys. The click that gave a command ends in a release.
local UNTYPED = {}
for _, name in ipairs({ '<Ignore>', '<MouseMove>', '<LeftRelease>', '<RightRelease>', '<FocusGained>', '<FocusLost>' }) do
  UNTYPED[api.nvim_replace_termcodes(name, true, true, true)] = true
end

--- Above zero while our own code runs. Before Neovim 0.10, nothing else tells its `:normal` commands from typing.
local own_depth = 0

--- Calls `listener` for each key that the user types. Before Neovim 0.10, the keys of other plugins count too.
---@param listener fun()
function M.on_key(listener)
  vim.on_key(function(key, typed)
    if own_depth == 0 and typed ~= '' and not UNTYPED[typed or key] then
      listener()
    end
  end)
end

--- Calls `action` as pcall() does. The keys that it runs are not counted as the user's.
---@param action function
---@param argument any
---@return boolean ok
---@return any value
function M.unnoticed(action, argument)
  own_depth = own_depth + 1
  local ok, value = pcall(action, argument)
  own_depth = own_depth - 1
  return ok, value
end

return M
