-- Highlights names by what they are, in and around the windows, for as long as a server runs.
local api = vim.api
local context = require('elf.context')
local host = require('elf.host')
local M = {}

local DELAY_MS = 60
local MARGIN = 100
--- Closed folds can put a whole file in one window.
local MOST_LINES = 3000
--- Above syntax, and below diagnostics and the subterm that :ElfType shows.
local PRIORITY = 125

local GROUPS = {
  family = 'twelfFamily',
  constructor = 'twelfConstructor',
  definition = 'twelfDefinition',
  block = 'twelfBlockName',
  bound = 'twelfBoundVariable',
  free = 'twelfFreeVariable',
}
local LINKS =
  { twelfFamily = 'Type', twelfConstructor = 'Constant', twelfDefinition = 'Macro', twelfBlockName = 'Label' }

local marks = api.nvim_create_namespace('elf.meaning')
local warnings = api.nvim_create_namespace('elf.singletons')
local group = api.nvim_create_augroup('elf.meaning', {})

--- Counts whatever may change the meaning of a name in another buffer.
local epoch = 0
--- For each buffer, what was last asked about it.
---@type table<integer, { state: any[], lines: [integer, integer][], awaits?: integer }?>
local asked = {}
local timer
local update_soon

---@param buf integer
---@return boolean
local function is_signature(buf)
  return api.nvim_buf_is_loaded(buf) and vim.bo[buf].filetype == 'twelf'
end

---@param wins integer[]
---@param margin integer
---@return [integer, integer][]
local function lines_in_view(wins, margin)
  return vim.tbl_map(function(win)
    local first, last = vim.fn.line('w0', win), vim.fn.line('w$', win)
    return { math.max(1, first - margin), math.min(last, first + MOST_LINES) + margin }
  end, wins)
end

---@param outer [integer, integer][]
---@param inner [integer, integer][]
---@return boolean
local function covers(outer, inner)
  for _, wanted in ipairs(inner) do
    local around = vim.tbl_filter(function(lines)
      return lines[1] <= wanted[1] and wanted[2] <= lines[2]
    end, outer)
    if #around == 0 then
      return false
    end
  end
  return true
end

---@param buf integer
---@param highlights [integer, integer, integer, string][]
---@param singletons vim.Diagnostic[]
local function show(buf, highlights, singletons)
  api.nvim_buf_clear_namespace(buf, marks, 0, -1)
  for _, name in ipairs(highlights) do
    local line, from, to, role = unpack(name)
    local mark = { end_col = to - 1, hl_group = GROUPS[role], priority = PRIORITY, strict = false }
    api.nvim_buf_set_extmark(buf, marks, line - 1, from - 1, mark)
  end
  if #singletons > 0 or #vim.diagnostic.get(buf, { namespace = warnings }) > 0 then
    vim.diagnostic.set(warnings, buf, singletons)
  end
end

---@param buf integer
---@param wins integer[]
local function update_buffer(buf, wins)
  local colours = context.flag('elf_highlight_names', true)
  local warns = context.flag('elf_warn_singletons', false)
  local state = { api.nvim_buf_get_changedtick(buf), epoch, colours, warns }
  local last = asked[buf]
  local is_current = last and vim.deep_equal(last.state, state)
  -- One question at a time: in a large file, keys come faster than answers.
  if last and last.awaits == host.pid() then
    return
  elseif last and is_current and (not colours or covers(last.lines, lines_in_view(wins, 0))) then
    return
  end
  local request = { state = state, lines = colours and lines_in_view(wins, MARGIN) or {} }
  asked[buf] = request
  if not colours and not warns then
    show(buf, {}, {})
    return
  end
  local invocation
  api.nvim_win_call(wins[1], function()
    invocation =
      context.capture('highlights', { args = vim.fn.json_encode({ lines = request.lines, singletons = warns }) })
  end)
  local function receive(answer)
    request.awaits = nil
    update_soon()
    if #answer == 2 and asked[buf] == request and is_signature(buf) and context.unchanged(invocation.source) then
      show(buf, answer[1], answer[2])
    end
  end
  request.awaits = host.pid()
  host.ask_later(invocation, vim.schedule_wrap(receive))
end

local function update()
  timer = nil
  -- The command-line window allows no visit to another.
  if not host.pid() or vim.fn.getcmdwintype() ~= '' then
    return
  end
  for name, target in pairs(LINKS) do
    vim.cmd(('highlight default link %s %s'):format(name, target))
  end
  local windows = {}
  for _, win in ipairs(api.nvim_tabpage_list_wins(0)) do
    local buf = api.nvim_win_get_buf(win)
    if is_signature(buf) and api.nvim_win_get_config(win).relative == '' then
      windows[buf] = vim.list_extend(windows[buf] or {}, { win })
    end
  end
  for buf, wins in pairs(windows) do
    update_buffer(buf, wins)
  end
end

function update_soon()
  if not timer and host.pid() then
    timer = vim.defer_fn(function()
      assert(require('elf.idle').as_own(update))
    end, DELAY_MS)
  end
end

--- For when names may have changed their meaning, or the server may have started.
function M.refresh()
  epoch = epoch + 1
  update_soon()
end

---@param buf integer
function M.attach(buf)
  api.nvim_clear_autocmds({ group = group, buffer = buf })
  api.nvim_create_autocmd({ 'TextChanged', 'TextChangedI' }, { group = group, buffer = buf, callback = M.refresh })
  api.nvim_create_autocmd(
    { 'BufEnter', 'BufWinEnter', 'CursorMoved' },
    { group = group, buffer = buf, callback = update_soon }
  )
  vim.fn['elf#buffer#on_undo'](('call luaeval("require(\'elf.name_highlights\').detach(_A)", %d)'):format(buf))
end

---@param buf integer
function M.detach(buf)
  api.nvim_clear_autocmds({ group = group, buffer = buf })
  if asked[buf] then
    asked[buf] = nil
    show(buf, {}, {})
  end
end

api.nvim_create_autocmd('WinScrolled', { group = group, callback = update_soon })
api.nvim_create_autocmd({ 'BufWritePost', 'FocusGained' }, { group = group, callback = M.refresh })
api.nvim_create_autocmd('User', { group = group, pattern = 'ElfDone', callback = M.refresh })

return M
