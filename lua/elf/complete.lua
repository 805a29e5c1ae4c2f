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
