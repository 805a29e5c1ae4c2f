-- Messages that never stop at a hit-enter prompt, which would take the user's next key and hold up every other result.
local api = vim.api
local M = {}

local HIGHLIGHTS = { info = 'None', warning = 'WarningMsg', error = 'ErrorMsg' }
local width_of = vim.fn.strdisplaywidth

---@return integer
local function room()
  return vim.v.echospace - 1
end

--- Leaves out the middle, since a message starts with what happened and ends with what to do.
---@param text string
---@return string
local function fitted(text)
  if width_of(text) <= room() then
    return text
  end
  local ending = text:match('^.*[.?!] (%S.*)$') or ''
  if ending == '' or width_of(ending) > room() * 0.7 then
    ending = vim.fn.matchstr(text, ([[\s\zs.\{1,%d}$]]):format(math.max(1, room() / 3)))
  end
  local kept = vim.fn.strcharpart(text, 0, room())
  while kept ~= '' and width_of(kept .. '… ' .. ending) > room() do
    kept = vim.fn.strcharpart(kept, 0, vim.fn.strchars(kept) - 1)
  end
  return kept .. '… ' .. ending
end

---@return boolean
local function has_screen()
  return #api.nvim_list_uis() > 0
end

---@return boolean
local function is_command_line_in_use()
  return api.nvim_get_mode().mode:find('^c$') ~= nil or require('elf.idle').is_prompting()
end

---@param name string
---@param value string
---@param action fun()
local function with_option(name, value, action)
  local before = vim.o[name]
  vim.o[name] = value
  action()
  vim.cmd('redraw')
  vim.o[name] = before
end

--- Puts more in the history than fits on the screen.
---@param text string
---@param highlight string
local function add_to_history(text, highlight)
  if vim.o.cmdheight > 0 then
    with_option('shortmess', 'T', function()
      vim.cmd(('echohl %s | echomsg %s | echohl None'):format(highlight, vim.fn.string(text)))
    end)
  elseif vim.fn.exists('+messagesopt') == 1 then
    with_option('messagesopt', 'wait:0,' .. vim.o.messagesopt:match('history:%d+'), function()
      api.nvim_echo({ { text, highlight } }, true, {})
    end)
  else
    -- Before Neovim 0.11, any longer message brings up the prompt if there is no command line.
    api.nvim_echo({ { fitted(text), highlight } }, true, {})
  end
end

--- Returns whether the text fits the command line. It may use the columns of 'showcmd', which are empty between keys.
---@param text string
---@param highlight string
---@return boolean
local function echo_whole(text, highlight)
  local borrows = vim.o.showcmd and width_of(text) > room()
  if borrows then
    vim.cmd('noautocmd set noshowcmd')
  end
  local fits = width_of(text) <= room()
  if fits then
    api.nvim_echo({ { text, highlight } }, true, {})
  end
  if borrows then
    vim.cmd('noautocmd set showcmd')
  end
  return fits
end

---@param text string
---@param highlight string
local function display(text, highlight)
  local notice = require('elf.notice')
  notice.close()
  vim.cmd('redraw')
  if not has_screen() then
    api.nvim_echo({ { text, highlight } }, true, {})
    return
  elseif vim.o.cmdheight > 0 and echo_whole(text, highlight) then
    return
  end
  add_to_history(text, highlight)
  -- A float that is open has the details already.
  if vim.o.cmdheight == 0 or not require('elf.float').is_open() then
    notice.show(text, highlight)
    vim.cmd('redraw')
  end
  if vim.o.cmdheight > 0 then
    api.nvim_echo({ { fitted(text), highlight } }, false, {})
  end
end

local waiting = 0

---@param message elf.Message
function M.show(message)
  local function show()
    display(vim.fn.strtrans('Elf: ' .. message.text), HIGHLIGHTS[message.level])
  end
  if is_command_line_in_use() then
    waiting = waiting + 1
    require('elf.idle').between_commands('message ' .. waiting, show)
    return
  end
  show()
end

--- Stays out of the history. An empty text removes the last one.
---@param text string
---@param highlight string?
function M.line(text, highlight)
  if not has_screen() then
    return
  elseif vim.o.cmdheight > 0 then
    vim.cmd('redraw')
    api.nvim_echo({ { fitted(vim.fn.strtrans(text)), highlight } }, false, {})
    return
  elseif text == '' then
    require('elf.notice').close()
  else
    require('elf.notice').show(vim.fn.strtrans(text), highlight)
  end
  vim.cmd('redraw')
end

--- Shows a line of progress, which is dropped while the user is in the middle of something.
---@param text string
function M.transient(text)
  if require('elf.idle').in_normal_mode() then
    M.line(text)
  end
end

--- What a caught error says, without the place in our code.
---@param problem any
---@return string
function M.reason(problem)
  local line = tostring(problem):match('[^\n]*')
  return line:match('E%d+: .*') or (line:gsub('^.-%.lua:%d+: ', ''))
end

return M
