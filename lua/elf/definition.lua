-- The tags that 'tagfunc' returns. The server finds them, from the text as it is now.
local api = vim.api
local context = require('elf.context')
local host = require('elf.host')
local M = {}

--- Enough to start the server and read a large configuration on a busy machine. CTRL-C ends the wait.
local PATIENCE_MS = 10000

local function ask(question, argument)
  local answer = host.node() and host.ask(context.capture(question, { args = argument }), PATIENCE_MS)
  require('elf.meaning').refresh()
  return answer or {}
end

--- Vim expands wildcards in a tag's file name, and runs what stands between backticks.
local function tag_file(file)
  local name = vim.fn.fnamemodify(file, ':.')
  return name:find("[*?[{`'$~]") and name:gsub("[*?%[%]{,}`'$~\\]", '?') or name
end

--- Vim jumps to a file that does not exist only if an autocommand could read it.
local function admit_unwritten(buf)
  local pattern = vim.fn.fnamemodify(api.nvim_buf_get_name(buf), ':t'):gsub('%W', '?')
  local id = api.nvim_create_autocmd('BufReadCmd', { pattern = pattern, command = ':' })
  vim.schedule(function()
    api.nvim_del_autocmd(id)
  end)
end

local function tag_of(found)
  local file = found.buf and api.nvim_buf_get_name(found.buf) or found.file
  if found.buf and vim.fn.filereadable(file) == 0 then
    admit_unwritten(found.buf)
  end
  return {
    name = found.name,
    filename = tag_file(file),
    cmd = ([[/\%%%dl\%%%dc/]]):format(found.start.line, found.start.column),
  }
end

local function matching(pattern)
  local ok, regex = pcall(vim.regex, pattern)
  return vim.tbl_filter(function(found)
    return regex:match_str(found.name) ~= nil
  end, ok and ask('declaredTags', '') or {})
end

--- Empty where the tags file has to answer. Completion in Insert mode asks too, and must not start the server.
function M.tags(pattern, flags)
  if flags:find('i') then
    return {}
  elseif flags:find('c') then
    return vim.tbl_map(tag_of, ask('tags', ''))
  end
  return vim.tbl_map(tag_of, flags:find('r') and matching(pattern) or ask('tags', pattern))
end

function M.present_name(lead)
  return ask('rename', lead)
end

return M
