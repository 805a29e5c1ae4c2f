-- The half of editor.ts that runs inside Neovim. It notifies the channel when an answer is in place.
local api = vim.api
local channel = ...
local M = {}

vim.o.columns, vim.o.lines, vim.o.hidden, vim.o.autoread = 160, 50, true, true
vim.g.elf_save_silently = 1

local function answer()
  vim.rpcnotify(channel, 'answered')
end

---@param holds fun(): boolean
local function answer_when(holds)
  if holds() then
    answer()
  else
    vim.defer_fn(function()
      answer_when(holds)
    end, 1)
  end
end

--- Lists the text that is drawn beside the buffer's own, of which only the hints are wanted.
---@return string[]
local function hints()
  local found = {}
  for name, namespace in pairs(api.nvim_get_namespaces()) do
    -- In Neovim 0.7, an empty dictionary has the key `true`.
    local isHint = tostring(name):find('hint')
    for _, mark in ipairs(isHint and api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true }) or {}) do
      found[#found + 1] = vim.inspect(mark[4].virt_text)
    end
  end
  return found
end

--- Takes back all that the last row did.
---@param file string
---@param line integer
---@param column integer
function M.open(file, line, column)
  if #hints() > 0 then
    vim.cmd('ElfHints')
    vim.wait(300)
  end
  require('elf.float').close()
  vim.cmd('silent! tabnew | silent! tabonly! | call setqflist([], "f")')
  for _, buf in ipairs(api.nvim_list_bufs()) do
    if buf ~= api.nvim_get_current_buf() then
      pcall(api.nvim_buf_delete, buf, { force = true })
    end
  end
  vim.cmd('silent edit! ' .. vim.fn.fnameescape(file))
  api.nvim_win_set_cursor(0, { line, column })
  vim.cmd('call setloclist(0, [], "f") | redraw')
end

---@param command string
function M.run(command)
  local is_done = not command:find('^Elf')
  api.nvim_create_autocmd('User', {
    pattern = 'ElfDone',
    group = api.nvim_create_augroup('bench', {}),
    callback = function()
      is_done = true
    end,
  })
  vim.cmd('messages clear')
  vim.cmd(command)
  answer_when(function()
    if is_done and command == 'ElfHints' then
      vim.cmd('redraw')
      return #hints() > 0
    end
    return is_done
  end)
end

---@param text string
function M.type(text)
  local line, column = unpack(api.nvim_win_get_cursor(0))
  api.nvim_buf_set_text(0, line - 1, column, line - 1, column, { text })
  answer_when(function()
    return #vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) > 0
  end)
end

---@return string
function M.diagnostics()
  return vim.inspect(vim.diagnostic.get(0))
end

--- Returns the messages, the lists, the plugin's windows, and the lines that differ from those on disk.
--- Diagnostics are left out, since the live check has made them before any command runs.
---@return string
function M.shown()
  local lines = vim.list_extend({ vim.fn.execute('messages') }, hints())
  for _, list in ipairs({ vim.fn.getqflist(), vim.fn.getloclist(0) }) do
    for _, item in ipairs(list) do
      lines[#lines + 1] = item.text
    end
  end
  for _, buf in ipairs(api.nvim_list_bufs()) do
    local is_file, saved = vim.bo[buf].buftype == '', {}
    for _, line in ipairs(is_file and vim.bo[buf].modified and vim.fn.readfile(api.nvim_buf_get_name(buf)) or {}) do
      saved[line] = (saved[line] or 0) + 1
    end
    local is_wanted = is_file and vim.bo[buf].modified or not is_file and #vim.fn.win_findbuf(buf) > 0
    for _, line in ipairs(is_wanted and api.nvim_buf_get_lines(buf, 0, -1, false) or {}) do
      saved[line] = (saved[line] or 0) - 1
      lines[#lines + 1] = saved[line] < 0 and line or nil
    end
  end
  return table.concat(lines, '\n')
end

return M
