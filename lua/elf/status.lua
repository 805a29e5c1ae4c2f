-- What the statusline shows.
local M = {}

local activity = ''
local echoed = false
--- The last check of each file, by real path. The files of one check share one table.
local verdicts = {}
local modes = {}

local function real_path(buf)
  local file = require('elf.context').file_of(buf)
  return vim.loop.fs_realpath(file) or file
end

local function redraw()
  vim.cmd('redrawstatus!')
end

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

--- Forgets the files' last check if there is no `text`.
function M.verdict(update)
  local verdict = update.text and { text = update.text }
  for _, file in ipairs(update.files) do
    verdicts[file] = verdict
  end
  redraw()
end

function M.modes(update)
  modes[update.buf] = update.names
  redraw()
end

local watched = {}

--- An edit to any file of a check outdates it for all of them.
function M.watch(buf)
  local function outdate()
    local verdict = next(verdicts) and verdicts[real_path(buf)]
    if verdict then
      verdict.outdated = true
    end
  end
  watched[buf] = watched[buf] or vim.api.nvim_buf_attach(buf, false, {
    on_lines = outdate,
    on_reload = outdate,
    on_detach = function()
      watched[buf] = nil
      if vim.bo[buf].modified then
        outdate()
      end
    end,
  })
end

function M.parts()
  local buf = vim.api.nvim_get_current_buf()
  local verdict = next(verdicts) and verdicts[real_path(buf)]
  local state = 'unchecked'
  if activity ~= '' then
    state = activity
  elseif verdict then
    state = verdict.outdated and 'edited since the check' or verdict.text
  end
  return vim.list_extend({ state }, modes[buf] or {})
end

return M
