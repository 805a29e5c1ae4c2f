-- What a command asks and saves before it returns. Later, a question could be answered by a key that was meant for
-- something else, and a save would write text that was typed after the command.
local api = vim.api
local context = require('elf.context')
local host = require('elf.host')
local M = {}

--- Enough to start the host on a busy machine. A build is not waited for.
local PATIENCE_MS = 5000
local MOST_NAMES = 3

---@param buf integer
---@return boolean
local function needs_saving(buf)
  return api.nvim_buf_is_loaded(buf) and vim.bo[buf].modified and context.is_writable(buf)
end

---@param bufs integer[]
local function save(bufs)
  for _, buf in ipairs(bufs) do
    local ok, problem
    api.nvim_buf_call(buf, function()
      ok, problem = pcall(api.nvim_command, 'silent update')
    end)
    if not ok then
      error(problem, 0)
    end
  end
end

---@return integer[]
local function modified_source()
  local win = context.source_window()
  return vim.tbl_filter(needs_saving, { win and api.nvim_win_get_buf(win) })
end

--- Only the host can read a configuration, so it is asked unless the answer is plain.
---@param call elf.Call
---@return integer[]
local function modified_members(call)
  local own = (call.args or '') == '' and modified_source() or {}
  if #vim.tbl_filter(needs_saving, api.nvim_list_bufs()) == #own then
    return own
  end
  return vim.tbl_filter(needs_saving, host.ask(context.capture('members', call), PATIENCE_MS) or own)
end

---@param bufs integer[]
---@return string
local function question_about(bufs)
  local names = vim.tbl_map(function(buf)
    return vim.fn.fnamemodify(api.nvim_buf_get_name(buf), ':t')
  end, bufs)
  return ('Save %s before checking?'):format(#names > MOST_NAMES and #names .. ' files' or table.concat(names, ', '))
end

---@param name string
---@param call elf.Call
---@param continues boolean?
local function start(name, call, continues)
  host.command(context.capture(name, call), continues)
end

--- Each of these starts its command, or else fires ElfDone itself.
local BEFORE = {}

---@param name string
---@param call elf.Call
function BEFORE.ElfCheckFile(name, call)
  save(modified_source())
  start(name, call)
end

---@param name string
---@param call elf.Call
function BEFORE.ElfCheckConfig(name, call)
  local YES, NO = 1, 2
  local bufs, choice = modified_members(call), YES
  if #bufs > 0 and not context.flag('elf_save_silently', false) then
    choice = vim.fn.confirm(question_about(bufs), '&Yes\n&No\n&Cancel', YES, 'Question')
    vim.cmd('redraw')
  end
  if choice ~= YES and choice ~= NO then
    host.announce_done()
    return
  end
  save(choice == YES and bufs or {})
  start(name, call)
end

--- The panel opens or closes at once, so that keys typed ahead find it that way.
---@param name string
function BEFORE.ElfGoal(name)
  local argument = require('elf.goal').toggle()
  if argument then
    start(name, { args = argument })
  else
    host.announce_done()
  end
end

---@param name string
---@param call elf.Call
function BEFORE.ElfAddFile(name, call)
  local invocation = context.capture('kindQuestion', call)
  local question = invocation.argument == '' and (host.ask(invocation, PATIENCE_MS) or {})[1]
  if not question then
    start(name, call)
    return
  end
  host.announce_done()
  vim.ui.select(question.choices, { prompt = question.prompt }, function(choice)
    if choice and api.nvim_buf_is_loaded(invocation.source.buf) then
      api.nvim_buf_call(invocation.source.buf, function()
        start(name, { args = choice }, true)
      end)
    end
  end)
end

--- Asks the command's questions, if it has any, and then gives it to the host.
---@param name string
---@param call elf.Call
function M.ask_and_start(name, call)
  local ok, problem = pcall(BEFORE[name] or start, name, call)
  if not ok then
    local message = require('elf.message')
    message.show({ text = message.reason(problem), level = 'error' })
    host.announce_done()
  end
end

return M
