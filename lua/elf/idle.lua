-- The one rule for results that arrive after their command has returned. A result may move the cursor, change the
-- window, prompt or edit only if the user is idle in Normal mode, where they gave the command, with nothing typed since.
local api = vim.api
local typing = require('elf.typing')
local M = {}

local RETRY_MS = 25

local keys = 0
--- Where results have taken the user since their last key, after the position that they started from.
---@type elf.Cursor[]
local trail = {}
local is_prompting = false

typing.on_key(function()
  keys, trail = keys + 1, {}
end)

---@return elf.Cursor
local function position()
  return { win = api.nvim_get_current_win(), buf = api.nvim_get_current_buf(), cursor = api.nvim_win_get_cursor(0) }
end

---@param one elf.Cursor
---@param other elf.Cursor?
---@return boolean
local function is_same(one, other)
  return other ~= nil and one.win == other.win and one.buf == other.buf and vim.deep_equal(one.cursor, other.cursor)
end

--- Where the user is, and how many keys they have typed so far.
---@return elf.Place
function M.place()
  return vim.tbl_extend('error', position(), { keys = keys })
end

--- Whether the cursor is at `place`, whatever was typed. That is enough for a float, which takes nothing over.
---@param place elf.Place
---@return boolean
function M.is_at(place)
  return is_same(position(), place)
end

---@param place elf.Place
---@return boolean
local function was_led_from(place)
  return is_same(position(), trail[#trail])
    and #vim.tbl_filter(function(earlier)
      return is_same(earlier, place)
    end, trail) > 0
end

---@param place elf.Place
---@return boolean
function M.has_typed_since(place)
  return place.keys ~= keys
end

--- False in any other mode, after an operator, in the command-line window and at a question of ours.
---@return boolean
function M.in_normal_mode()
  return api.nvim_get_mode().mode:find('^nt?$') ~= nil and vim.fn.getcmdwintype() == '' and not is_prompting
end

--- The rule itself, for the command that was given at `place`.
---@param place elf.Place
---@return boolean
function M.since(place)
  local has_stayed = place.keys == keys and (M.is_at(place) or was_led_from(place))
  return has_stayed and M.in_normal_mode() and vim.fn.getchar(1) == 0
end

--- Calls `action` as pcall() does. The keys that it runs are not counted as the user's.
---@param action function
---@param argument any
---@return boolean ok
---@return any value
function M.as_own(action, argument)
  -- In Neovim 0.7, a visit to another window takes the end of a selection off the end of its line.
  local view = api.nvim_get_mode().mode:find('^[vVsS\22\19]') and vim.fn.winsaveview()
  local ok, value = typing.unnoticed(action, argument)
  if view and vim.fn.col('.') ~= view.col + 1 then
    vim.fn.winrestview(view)
  end
  return ok, value
end

--- Runs `action`. A user who was idle still is, wherever it leaves them, so that the rest of a result can follow.
---@param action fun()
function M.keeping_idle(action)
  if not is_same(position(), trail[#trail]) then
    trail = { position() }
  end
  local ok, problem = M.as_own(action)
  if not is_same(position(), trail[#trail]) then
    trail[#trail + 1] = position()
  end
  if not ok then
    error(problem, 0)
  end
end

--- Runs `action` if the rule allows it, and returns whether it did.
---@param place elf.Place
---@param action fun()
---@return boolean
function M.take_over(place, action)
  local is_allowed = M.since(place)
  if is_allowed then
    M.keeping_idle(action)
  end
  return is_allowed
end

--- Does as take_over() does, for an action that asks a question. Other results wait for the answer, and are then late.
---@param place elf.Place
---@param action fun()
---@return boolean
function M.prompt(place, action)
  return M.take_over(place, function()
    is_prompting, keys = true, keys + 1
    local ok, problem = pcall(action)
    is_prompting = false
    if not ok then
      error(problem, 0)
    end
  end)
end

---@return boolean
function M.is_prompting()
  return is_prompting
end

--- Opening or closing any window ends a selection, splits an insertion's undo step, and dismisses a plugin's float.
---@return boolean
function M.is_between_commands()
  return M.in_normal_mode() and api.nvim_win_get_config(0).relative == ''
end

--- The actions that wait for that, in order, each with its name.
---@type { name: string, action: fun() }[]
local postponed = {}

local function run_postponed()
  while #postponed > 0 and M.is_between_commands() do
    local ok, problem = M.as_own(table.remove(postponed, 1).action)
    if not ok then
      local message = require('elf.message')
      message.show({ text = message.reason(problem), level = 'error' })
    end
  end
  if #postponed > 0 then
    vim.defer_fn(run_postponed, RETRY_MS)
  end
end

--- Drops what waits under `name`.
---@param name string
function M.cancel(name)
  postponed = vim.tbl_filter(function(other)
    return other.name ~= name
  end, postponed)
end

--- Runs an action that takes nothing over but changes the layout: now, or once the user has finished their command.
--- The action replaces what waits under the same name.
---@param name string
---@param action fun()
function M.between_commands(name, action)
  M.cancel(name)
  if M.is_between_commands() then
    action()
    return
  end
  postponed[#postponed + 1] = { name = name, action = action }
  if #postponed == 1 then
    vim.defer_fn(run_postponed, RETRY_MS)
  end
end

return M
