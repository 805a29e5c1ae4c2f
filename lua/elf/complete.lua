-- Completion in Insert mode and on the command line. The host finds the words.
local api = vim.api
local context = require('elf.context')
local host = require('elf.host')
local idle = require('elf.idle')
local M = {}

local PATIENCE_MS = 2000

local function words(question, lead)
  return vim.tbl_map(function(item)
    return item.word
  end, host.ask(context.capture(question, { args = lead }), PATIENCE_MS) or {})
end

function M.names(lead)
  return words('names', lead)
end

function M.patterns(lead)
  return words('patterns', lead)
end

function M.candidates(lead)
  return words('candidates', lead)
end

--- From Neovim 0.11 on, a directive that is accepted with CTRL-Y has fields that <Tab> goes through.
local function expand_snippet()
  local item = vim.v.completed_item
  local snippet = vim.v.event.reason == 'accept' and type(item.user_data) == 'table' and item.user_data.elf_snippet
  local row, column = unpack(api.nvim_win_get_cursor(0))
  if snippet and vim.endswith(api.nvim_get_current_line():sub(1, column), item.word) then
    api.nvim_buf_set_text(0, row - 1, column - #item.word, row - 1, column, {})
    api.nvim_win_set_cursor(0, { row, column - #item.word })
    vim.snippet.expand(snippet)
  end
end

api.nvim_create_autocmd('CompleteDone', { group = api.nvim_create_augroup('elf.complete', {}), callback = expand_snippet })

--- Taken at the first call: by the second, Neovim may have removed the word from the buffer.
local started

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
      vim.fn.complete(vim.fn.col('.') - #base, items)
    end
  end
  return host.ask(invocation, PATIENCE_MS, vim.schedule_wrap(offer_late)) or {}
end

return M
