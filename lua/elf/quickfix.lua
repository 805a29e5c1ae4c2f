-- One quickfix list for each key, so that projects, searches and the user's own lists leave each other alone.
local api = vim.api
local context = require('elf.context')
local idle = require('elf.idle')
local window = require('elf.window')
local M = {}

---@class elf.List
---@field id integer
---@field tick? integer as we left the list: one that the user has changed is theirs
---@field errors? elf.ListedError[] each entry in full, in a list of errors
---@field revision? integer the revision of the text that the errors are about

--- Our lists by key.
---@type table<string, elf.List>
local lists = {}
--- The key of the list of errors that was filled last.
---@type string?
local latest_errors

---@param list elf.List?
---@return integer?
local function number_of(list)
  if not list then
    return nil
  end
  local found = vim.fn.getqflist({ id = list.id, nr = 0, changedtick = 0 })
  return found.id == list.id and found.changedtick == list.tick and found.nr or nil
end

--- The current list, if it is one of ours.
---@return elf.List?
function M.current()
  local id = vim.fn.getqflist({ id = 0 }).id
  for _, list in pairs(lists) do
    if list.id == id and number_of(list) then
      return list
    end
  end
end

---@return elf.List[]
function M.error_lists()
  return vim.tbl_filter(function(list)
    return list.errors ~= nil and number_of(list) ~= nil
  end, vim.tbl_values(lists))
end

---@return boolean
local function is_in_window()
  return vim.fn.win_gettype() == 'quickfix'
end

---@param number integer?
local function switch_to(number)
  if number ~= vim.fn.getqflist({ nr = 0 }).nr then
    vim.cmd(('silent %dchistory'):format(number))
  end
end

--- Vim moves the cursor of the quickfix window whenever a list changes.
---@param action fun()
local function keeping_cursor(action)
  local view = is_in_window() and vim.fn.winsaveview()
  action()
  if view then
    vim.fn.winrestview(view)
  end
end

local function close_if_empty()
  idle.between_commands('quickfix', function()
    local shown = vim.fn.getqflist({ size = 0, winid = 0 })
    if M.current() and shown.size == 0 and shown.winid ~= 0 and not is_in_window() then
      window.close(shown.winid)
    end
  end)
end

--- Changes one of our lists where it stands in the stack.
---@param list elf.List
---@param what { title: string, items: vim.quickfix.entry[], idx?: integer }
function M.replace(list, what)
  keeping_cursor(function()
    vim.fn.setqflist({}, 'r', vim.tbl_extend('error', what, { id = list.id }))
  end)
  list.tick = vim.fn.getqflist({ id = list.id, changedtick = 0 }).changedtick
  if #what.items == 0 and M.current() == list then
    close_if_empty()
  end
end

--- Adds an empty list at the end of the stack, and leaves the current one current. Nil if that would be pushed out.
---@param key string
---@param may_switch boolean?
---@return elf.List?
local function add(key, may_switch)
  local before = vim.fn.getqflist({ id = 0, nr = 0 })
  local capacity = vim.fn.exists('+chistory') == 1 and vim.o.chistory or 10
  if not may_switch and before.nr == 1 and vim.fn.getqflist({ nr = '$' }).nr == capacity then
    return nil
  end
  keeping_cursor(function()
    vim.fn.setqflist({}, ' ', { nr = '$', context = { elf = key }, items = {} })
    lists[key] = { id = vim.fn.getqflist({ id = 0 }).id }
    if not may_switch then
      switch_to(vim.fn.getqflist({ id = before.id, nr = 0 }).nr)
    end
  end)
  return lists[key]
end

local function go_to_file_window()
  local win = context.source_window()
  if win then
    api.nvim_set_current_win(win)
  elseif vim.bo.buftype ~= '' then
    vim.cmd('topleft split')
  end
end

---@param list elf.List
local function open(list)
  idle.between_commands('quickfix', function()
    local size = vim.fn.getqflist({ size = 0 }).size
    if M.current() == list and size > 0 then
      window.open_at_bottom(function(height)
        vim.cmd(('botright copen %d'):format(math.min(size, height)))
      end)
    end
  end)
end

--- Shows an error in full, at the cursor.
---@param listed elf.ListedError
---@param notes string[]
local function explain(listed, notes)
  local here = { line = vim.fn.line('.'), column = vim.fn.col('.') }
  local range = vim.deep_equal(here, listed.range.start) and listed.range or { start = here, ['end'] = here }
  require('elf.float').show_here(vim.list_extend(vim.split('Error: ' .. listed.message, '\n'), notes), range, listed)
end

--- An empty result only takes the place of other errors of ours, and a late one never hides a list of the user's.
---@param request elf.QuickfixList
---@return boolean?
local function may_become_current(request)
  local current = M.current()
  if #request.items == 0 then
    return request.open and current ~= nil and current.errors ~= nil and idle.since(request.place)
  end
  local is_unused = vim.fn.getqflist({ nr = '$' }).nr == 0 or (current ~= nil and not is_in_window())
  return is_unused or idle.since(request.place)
end

--- A jump that fails, as from a modified buffer under 'nohidden', must not hide the verdict.
---@param request elf.QuickfixList
---@return boolean
local function jump_to_first(request)
  local ok, jumped = pcall(idle.take_over, request.place, function()
    go_to_file_window()
    vim.cmd('silent cc 1')
    if request.errors then
      explain(request.errors[1], request.notes or {})
    end
  end)
  return ok and jumped
end

---@param request elf.QuickfixList
---@return 'jumped'|'listed'|'hidden'
function M.set(request)
  request.items = require('elf.rows').entries(request.items)
  local may_switch = may_become_current(request)
  local is_empty = #request.items == 0
  local list = number_of(lists[request.key]) and lists[request.key]
  if not list and (may_switch or not is_empty) then
    list = add(request.key, may_switch)
  end
  if not list then
    return is_empty and 'listed' or 'hidden'
  end
  list.errors, list.revision = request.errors, require('elf.changes').revision
  M.replace(list, { title = request.title, items = request.items })
  if may_switch then
    switch_to(number_of(list))
  end
  if is_empty then
    if M.current() == list then
      idle.take_over(request.place, function()
        pcall(api.nvim_command, 'cclose')
      end)
    end
    return 'listed'
  end
  latest_errors = request.errors and request.key or latest_errors
  if M.current() ~= list then
    return 'hidden'
  elseif request.open then
    open(list)
  end
  return request.jump and jump_to_first(request) and 'jumped' or 'listed'
end

--- Goes to the current entry of our list, or else to the latest errors, and shows an error in full.
---@param request { place: elf.Place }
---@return elf.Visit
function M.visit_current(request)
  local function has_entries(list)
    return number_of(list) and vim.fn.getqflist({ id = list.id, size = 0 }).size > 0
  end
  local list = has_entries(M.current()) and M.current() or lists[latest_errors]
  if not has_entries(list) then
    return 'none'
  end
  return idle.take_over(request.place, function()
    local index = M.current() == list and is_in_window() and vim.fn.line('.')
    switch_to(number_of(list))
    index = index or vim.fn.getqflist({ idx = 0 }).idx
    vim.cmd('silent cc ' .. index)
    if list.errors then
      local is_old = list.revision ~= require('elf.changes').revision
      explain(list.errors[index], is_old and { '% This was found before your last edit.' } or {})
    end
  end) and 'visited' or 'late'
end

---@param location elf.Destination
function M.go_to(location)
  go_to_file_window()
  local buf = location.buf or vim.fn.bufadd(location.file)
  vim.cmd("normal! m'")
  vim.cmd('silent hide buffer ' .. buf)
  vim.bo.buflisted = true
  api.nvim_win_set_cursor(0, { math.min(location.line, api.nvim_buf_line_count(0)), math.max(0, location.column - 1) })
  vim.cmd('normal! zv')
end

---@param request elf.Destination|{ place: elf.Place }
---@return elf.Visit
function M.visit(request)
  return idle.take_over(request.place, function()
    M.go_to(request)
  end) and 'visited' or 'late'
end

--- The lines of a window without a file, such as the server's or the top level's, and the cursor's among them.
---@param place elf.Place
---@return string[]?
function M.output_at(place)
  if api.nvim_buf_is_loaded(place.buf) and not vim.tbl_contains({ '', 'quickfix' }, vim.bo[place.buf].buftype) then
    return api.nvim_buf_get_lines(place.buf, 0, -1, true)
  end
end

return M
