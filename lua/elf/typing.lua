-- Tells the keys that the user types from the other keys that Neovim runs.
local api = vim.api
local M = {}

--- Events that arrive as keys. The click that gave a command ends in a release.
local UNTYPED = {}
for _, name in ipairs({ '<Ignore>', '<MouseMove>', '<LeftRelease>', '<RightRelease>', '<FocusGained>', '<FocusLost>' }) do
  UNTYPED[api.nvim_replace_termcodes(name, true, true, true)] = true
end

--- Above zero while our own code runs.
local own_depth = 0

--- Before Neovim 0.10, only the C variable `maptick` tells which keys were typed: it goes up with each of them.
--- LuaJIT can read it. Where nothing can, the result is nil, and the keys of other plugins count as typing too.
---@type fun(): integer?
local typed_count = function() end
if vim.fn.has('nvim-0.10') == 0 then
  pcall(function()
    local ffi = require('ffi')
    ffi.cdef('int maptick;')
    typed_count = ffi.C.maptick and function()
      return ffi.C.maptick
    end
  end)
end

--- Calls `listener` for each key that the user types.
---@param listener fun()
function M.on_key(listener)
  local seen = typed_count()
  vim.on_key(function(key, typed)
    local count = typed_count()
    local is_typed = typed ~= '' and (count == nil or count ~= seen)
    seen = count
    if own_depth == 0 and is_typed and not UNTYPED[typed or key] then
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
