-- Completion in Insert mode and on the command line. The host finds the words.
local api = vim.api
local context = require('elf.context')
local host = require('elf.host')
local idle = require('elf.idle')
local M = {}

local PATIENCE_MS = 2000
local MENU_POLL_MS = 50

---@param question string
---@param lead string
---@return string[]
local function words(question, lead)
  return vim.tbl_map(function(item)
    return item.word
  end, host.ask(context.capture(question, { args = lead }), PATIENCE_MS) or {})
end

---@param lead string
---@return string[]
function M.names(lead)
  return words('names', lead)
end

---@param lead string
---@return string[]
function M.patterns(lead)
  return words('patterns', lead)
end

---@param lead string
---@return string[]
function M.candidates(lead)
  return words('candidates', lead)
end

--- From Neovim 0.11 on, a directive that is accepted with CTRL-Y has fields that <Tab> goes through.
local function expand_snippet()
  local item = vim.v.completed_item
  local snippet = vim.v.event.reason == 'accept' and type(item.user_data) == 'table' and item.user_data.elf_snippet
  local row, column = unpack(api.nvim_win_get_cursor(0))
  -- Neovim selects the first field only after the keys that are waiting, which would go in before the field.
  if snippet and vim.fn.getchar(1) == 0 and vim.endswith(api.nvim_get_current_line():sub(1, column), item.word) then
    api.nvim_buf_set_text(0, row - 1, column - #item.word, row - 1, column, {})
    api.nvim_win_set_cursor(0, { row, column - #item.word })
    vim.snippet.expand(snippet)
  end
end

api.nvim_create_autocmd(
  'CompleteDone',
  { group = api.nvim_create_augroup('elf.complete', {}), callback = expand_snippet }
)

--- Without a menu CTRL-Y accepts nothing, and copies from the line above. By default a sole match gets no menu, so
--- 'completeopt' has `menuone` until the menu closes.
---@param items table[]
local function show_menu_for_one(items)
  local buf = vim.fn.has('nvim-0.11') == 1 and vim.bo.completeopt ~= '' and api.nvim_get_current_buf()
  local scope = buf and vim.bo[buf] or vim.go
  local before = scope.completeopt
  local flags = vim.split(before, ',')
  -- Under `longest` the menu selects nothing, so CTRL-Y would take a sole match back.
  if #items == 1 and vim.tbl_contains(flags, 'longest') then
    vim.schedule(function()
      api.nvim_select_popupmenu_item(0, true, false, {})
    end)
  end
  if vim.tbl_contains(flags, 'menuone') or not vim.tbl_contains(flags, 'menu') then
    return
  end
  local during = before .. ',menuone'
  scope.completeopt = during
  -- No event tells of a menu that CTRL-C has closed.
  local function restore()
    if vim.fn.pumvisible() == 1 then
      vim.defer_fn(restore, MENU_POLL_MS)
    elseif (not buf or api.nvim_buf_is_loaded(buf)) and scope.completeopt == during then
      scope.completeopt = before
    end
  end
  vim.defer_fn(restore, MENU_POLL_MS)
end

--- Taken at the first call: by the second, Neovim may have removed the word from the buffer.
---@type elf.Invocation?
local started

---@param findstart 0|1
---@param base string
---@return integer|table[]
function M.omnifunc(findstart, base)
  if findstart == 1 then
    local before = api.nvim_get_current_line():sub(1, vim.fn.col('.') - 1)
    local word = before:match('[^%s:.()%[%]{}%%"]*$')
    started = context.capture('omnifunc', { args = word })
    return #before - #word
  end
  local invocation = started or context.capture('omnifunc', { args = base })
  started = nil
  local function offer_late(items)
    local before = api.nvim_get_current_line():sub(1, vim.fn.col('.') - 1)
    local is_awaited = idle.is_at(invocation.place) and not idle.has_typed_since(invocation.place)
    if api.nvim_get_mode().mode:find('^i') and is_awaited and vim.endswith(before, base) then
      show_menu_for_one(items)
      vim.fn.complete(vim.fn.col('.') - #base, items)
    end
  end
  local items = host.ask(invocation, PATIENCE_MS, vim.schedule_wrap(offer_late)) or {}
  show_menu_for_one(items)
  return items
end

return M
