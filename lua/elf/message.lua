-- One-line messages that never stop at a hit-enter prompt, which would hold up every other result.
local M = {}

local HIGHLIGHTS = { info = 'None', warning = 'WarningMsg', error = 'ErrorMsg' }

local function fitted(text, ending)
  local room = vim.v.echospace - 1
  if vim.fn.strdisplaywidth(text) <= room then
    return text
  end
  local kept = vim.fn.strcharpart(text, 0, room)
  while kept ~= '' and vim.fn.strdisplaywidth(kept .. ending) > room do
    kept = vim.fn.strcharpart(kept, 0, vim.fn.strchars(kept) - 1)
  end
  return kept .. ending
end

local function has_screen()
  return #vim.api.nvim_list_uis() > 0
end

function M.show(message)
  local text = vim.fn.strtrans('Elf: ' .. message.text)
  local highlight = HIGHLIGHTS[message.level]
  vim.cmd('redraw')
  local much_is_lost = vim.fn.strdisplaywidth(text) > vim.v.echospace + 20
  local short = fitted(text, much_is_lost and '… (:messages)' or '…')
  if short == text or not has_screen() then
    return vim.api.nvim_echo({ { text, highlight } }, true, {})
  end
  -- Only :echomsg, under shortmess=T, can put more in the history than it puts on the screen.
  local shortmess = vim.o.shortmess
  vim.o.shortmess = 'T'
  vim.cmd(('echohl %s | echomsg %s | echohl None'):format(highlight, vim.fn.string(text)))
  vim.o.shortmess = shortmess
  vim.cmd('redraw')
  vim.api.nvim_echo({ { short, highlight } }, false, {})
end

--- Stays out of the history, and off a command line that is in use.
function M.transient(text, highlight)
  if has_screen() and not require('elf.context').is_typing() then
    vim.cmd('redraw')
    vim.api.nvim_echo({ { fitted(vim.fn.strtrans(text), '…'), highlight } }, false, {})
  end
end

--- What a caught error says, without the place in our code.
function M.reason(problem)
  local line = tostring(problem):match('[^\n]*')
  return line:match('E%d+: .*') or line:gsub('^.-%.lua:%d+: ', '')
end

return M
