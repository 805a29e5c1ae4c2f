-- The tags that 'tagfunc' returns. The server finds them, from the text as it is now.
local api = vim.api
local context = require('elf.context')
local host = require('elf.host')
local idle = require('elf.idle')
local M = {}

--- Enough to start the server and read a large configuration on a busy machine. CTRL-C ends the wait.
local PATIENCE_MS = 10000

---@param question string
---@param argument string
---@return any[]
local function ask(question, argument)
  local answer = host.node() and host.ask(context.capture(question, { args = argument }), PATIENCE_MS)
  require('elf.name_highlights').refresh()
  return answer or {}
end

--- Vim expands wildcards in a tag's file name, and runs what stands between backticks. A collection that holds just
--- one such character matches it and no other.
---@param file string
---@return string
local function tag_file(file)
  local name = vim.fn.fnamemodify(file, ':.')
  return name:find("[*?[{`'$~]")
      and name:gsub("[*?[{}`'$~\\]", function(character)
        return ('[\\d%d]'):format(character:byte())
      end)
    or name
end

--- Vim jumps to a file that does not exist only if an autocommand could read it.
---@param buf integer
local function admit_unwritten(buf)
  local pattern = vim.fn.fnamemodify(api.nvim_buf_get_name(buf), ':t'):gsub('%W', '?')
  local id = api.nvim_create_autocmd('BufReadCmd', { pattern = pattern, command = ':' })
  vim.schedule(function()
    api.nvim_del_autocmd(id)
  end)
end

---@param found elf.Tag
---@return { name: string, filename: string, cmd: string }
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

---@param pattern string
---@return elf.Tag[]
local function matching(pattern)
  local ok, regex = pcall(vim.regex, pattern)
  return vim.tbl_filter(function(found)
    return regex:match_str(found.name) ~= nil
  end, ok and ask('declaredTags', '') or {})
end

--- Empty where the tags file has to answer. Completion in Insert mode asks too, and must not start the server.
---@param pattern string
---@param flags string
---@return table[]
function M.tags(pattern, flags)
  if flags:find('i') then
    return {}
  elseif flags:find('c') then
    return vim.tbl_map(tag_of, ask('tags', ''))
  end
  return vim.tbl_map(tag_of, flags:find('r') and matching(pattern) or ask('tags', pattern))
end

---@param keys string
---@return string
local function typed(keys)
  return api.nvim_replace_termcodes(keys, true, true, true)
end

---@param number integer
---@return string
local function tag_keys(number)
  -- With no keyword in the rest of the line, Vim gives up before it asks 'tagfunc', unless there is a selection.
  local selects = vim.fn.match(vim.fn.getline('.'), [[\k]], vim.fn.col('.') - 1) < 0
  return (selects and 'v' or '') .. typed(require('elf.tags').KEYS[number])
end

--- What the tag key with this number in tags.KEYS types. 'tagfunc' cannot answer later, so a host has to be ready first.
---@param number integer
---@return string
function M.keys(number)
  if host.is_ready() or not host.node() then
    return tag_keys(number)
  end
  return typed(("<Cmd>lua require('elf.definition').jump_when_ready(%d)<CR>"):format(number))
end

--- Returns at once if the plugin has to be built, and jumps when that is done.
---@param number integer
function M.jump_when_ready(number)
  local keys = (vim.v.count > 0 and vim.v.count or '') .. tag_keys(number)
  local invocation = context.capture('tags', {})
  local function jump()
    api.nvim_feedkeys(keys, 'in', false)
  end
  local function jump_late()
    if not idle.take_over(invocation.place, jump) then
      require('elf.message').show({
        text = 'The plugin is ready. Press the key again to go to the definition.',
        level = 'info',
      })
    end
  end
  if host.ask(invocation, PATIENCE_MS, vim.schedule_wrap(jump_late)) then
    jump()
  end
end

---@param lead string
---@return string[]
function M.present_name(lead)
  return ask('rename', lead)
end

return M
