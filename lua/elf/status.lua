-- What the statusline shows.
local M = {}

local activity = ''
---@type boolean?
local echoed = false
--- The last check of each file, by real path. The files of one check share one table.
local verdicts = {}
--- The verdicts that still hold, each with the files that it rests on.
local holding = setmetatable({}, { __mode = 'k' })
---@type table<integer, string[]>
local modes = {}

local function redraw()
  vim.cmd('redrawstatus!')
end

---@param update { text: string, echo?: boolean }
function M.activity(update)
  activity = update.text
  local message = require('elf.message')
  if update.echo then
    message.transient('Elf: ' .. activity .. '…')
  elseif echoed then
    message.transient('')
  end
  echoed = update.echo
  redraw()
end

--- Forgets the files' last check if there is no `text`. With `isLive`, a command's verdict that still holds stays.
---@param update elf.VerdictUpdate
function M.verdict(update)
  local verdict = update.text and { text = update.text, is_live = update.isLive }
  if verdict then
    holding[verdict] = update.basis
  end
  for _, file in ipairs(update.files) do
    local old = verdicts[file]
    if not (update.isLive and old and holding[old] and not old.is_live) then
      verdicts[file] = verdict
    end
  end
  redraw()
end

---@param update { buf: integer, names: string[] }
function M.modes(update)
  modes[update.buf] = update.names
  redraw()
end

--- A change to any file that a check has read outdates it for all of them.
---@param file string
function M.outdate(file)
  for verdict, basis in pairs(holding) do
    if vim.tbl_contains(basis, file) then
      holding[verdict] = nil
      vim.schedule(redraw)
    end
  end
end

---@return string[]
function M.parts()
  local buf = vim.api.nvim_get_current_buf()
  local verdict = next(verdicts) and verdicts[require('elf.context').identity_of(buf)]
  local state = 'unchecked'
  if activity ~= '' then
    state = activity
  elseif verdict then
    state = holding[verdict] and verdict.text or 'edited since the check'
  end
  return vim.list_extend({ state }, modes[buf] or {})
end

return M
