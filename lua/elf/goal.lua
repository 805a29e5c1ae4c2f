-- Keeps the goal panel in step with the cursor. One question is open at a time, and the next goes out on its answer.
local api = vim.api
local context = require('elf.context')
local host = require('elf.host')
local idle = require('elf.idle')
local panel = require('elf.goal.panel')
local M = {}

local GROUP = 'elf_goal'
--- Most answers come sooner, and a mark that came and went at each key would flicker.
local OUTDATED_AFTER_MS = 150
local RETRY_MS = 30
local EMPTY = { text = { lines = {}, marks = {} }, premises = {}, variables = {}, serial = 0 }

---@type elf.View
local view = EMPTY
local serial = 0
--- What each question that may still be answered was about, by its serial, and what the text on show is about.
---@type table<integer, any[]>
local asked = {}
---@type any[]?
local shown
--- What the last question was about, and the process that has yet to answer it.
local latest, awaited
--- Counts what may change a goal without an edit: a command, or news from the checker.
local epoch = 0
local is_scheduled = false
---@type uv.uv_timer_t
local timer
local update_soon

---@return elf.View
function M.view()
  return view
end

--- All that the goal depends on, or nil while the user is in a file of another kind.
---@return any[]?
local function situation()
  local win = context.source_window()
  if not win or not panel.window() then
    return nil
  end
  local buf = api.nvim_win_get_buf(win)
  return {
    buf,
    api.nvim_buf_get_changedtick(buf),
    api.nvim_win_get_cursor(win),
    panel.width(),
    require('elf.changes').revision,
  }
end

--- Whether the text on show is about the present situation.
---@return boolean
function M.is_current()
  local now = situation()
  if now or not shown then
    return vim.deep_equal(now, shown)
  end
  return shown[#shown] == require('elf.changes').revision
end

local function judge_age()
  timer = timer or vim.loop.new_timer()
  if M.is_current() then
    timer:stop()
    panel.set_outdated(false)
  elseif not timer:is_active() then
    timer:start(
      OUTDATED_AFTER_MS,
      0,
      vim.schedule_wrap(function()
        idle.as_own(panel.set_outdated, not M.is_current())
      end)
    )
  end
end

--- Returns the argument for a question about the present situation.
---@return string
local function begin_question()
  serial = serial + 1
  asked[serial] = situation()
  latest = { asked[serial], epoch }
  return ('%d %d'):format(serial, panel.width())
end

--- Even a late view is nearer the truth than what is there.
---@param answer elf.View
function M.show(answer)
  if not asked[answer.serial] or not panel.buffer() then
    return
  end
  panel.draw(answer.text)
  view, shown = answer, asked[answer.serial]
  for number in pairs(asked) do
    asked[number] = number > answer.serial and asked[number] or nil
  end
  judge_age()
end

--- Text is locked while, for example, a completion is being worked out.
---@param answer elf.View?
---@param attempts number
local function receive(answer, attempts)
  if answer and not idle.as_own(M.show, answer) and attempts > 0 then
    vim.defer_fn(function()
      receive(answer, attempts - 1)
    end, RETRY_MS)
    return
  end
  awaited = nil
  update_soon()
end

---@param tab integer
---@return boolean
local function has_source(tab)
  for _, win in ipairs(api.nvim_tabpage_list_wins(tab)) do
    local filetype = vim.bo[api.nvim_win_get_buf(win)].filetype
    if (filetype == 'twelf' or filetype == 'twelfconfig') and api.nvim_win_get_config(win).relative == '' then
      return true
    end
  end
  return false
end

---@return integer[]
local function orphans()
  return vim.tbl_filter(function(win)
    return not has_source(api.nvim_win_get_tabpage(win))
  end, vim.fn.win_findbuf(panel.buffer() or -1))
end

local function update()
  if not panel.buffer() then
    view, shown, latest, asked = EMPTY, nil, nil, {}
    return api.nvim_create_augroup(GROUP, { clear = true })
  elseif #orphans() > 0 then
    return idle.between_commands(GROUP, function()
      vim.tbl_map(panel.close, orphans())
    end)
  end
  panel.fit_screen()
  judge_age()
  local now, pid = situation(), host.pid()
  if not now or not pid or awaited == pid or vim.deep_equal({ now, epoch }, latest) then
    return
  end
  awaited = pid
  host.ask_later(
    context.capture('goal', { args = begin_question() }),
    vim.schedule_wrap(function(answers)
      receive(answers[1], 1000 / RETRY_MS)
    end)
  )
end

function update_soon()
  if not is_scheduled then
    is_scheduled = true
    vim.schedule(function()
      is_scheduled = false
      -- The command-line window allows no visit to another.
      if vim.fn.getcmdwintype() == '' then
        assert(idle.as_own(update))
      end
    end)
  end
end

local function watch()
  local group = api.nvim_create_augroup(GROUP, { clear = true })
  local function on(events, callback, pattern)
    api.nvim_create_autocmd(events, { group = group, callback = callback, pattern = pattern })
  end
  local function refresh()
    epoch = epoch + 1
    update_soon()
  end
  on(
    { 'CursorMoved', 'CursorMovedI', 'TextChanged', 'TextChangedI', 'TextChangedP', 'InsertEnter', 'InsertLeave' },
    update_soon
  )
  on({ 'BufEnter', 'WinEnter', 'WinClosed', 'BufWinLeave', 'FileType', 'CmdwinLeave', 'VimResized' }, update_soon)
  on({ 'DiagnosticChanged', 'FocusGained' }, refresh)
  on('User', refresh, 'ElfDone')
  on('WinScrolled', function()
    update_soon()
    idle.as_own(panel.annotate)
  end)
end

--- Closes the panel of this tab page, or opens one. Unless it closed, it returns the argument for the host's :ElfGoal.
---@return string?
function M.toggle()
  local win, source = panel.window(), context.source_window()
  if win then
    return panel.close(win)
  elseif not source or vim.bo[api.nvim_win_get_buf(source)].filetype ~= 'twelf' then
    -- The host has the words for this.
    return ''
  elseif not panel.open() then
    error('There is no room for the goal panel.', 0)
  end
  watch()
  return begin_question()
end

return M
