-- Times commands and live checks from inside Neovim, for warm.ts. Each run of Neovim times one scenario.
local folder = vim.env.ELF_BENCH
local request = vim.json.decode(table.concat(vim.fn.readfile(folder .. '/request.json')))
local check = 'ElfCheckConfig ' .. vim.fn.fnameescape(request.config)
local done = 0
local samples = {}
local scenarios = {}

--- Returns a function that waits until something holds, and notes the time from now to then under a label.
---@return fun(label: string, has_ended: fun(): boolean)
local function stopwatch()
  local began = vim.loop.hrtime()
  return function(label, has_ended)
    assert(vim.wait(120000, has_ended, 1), 'no result came for: ' .. label)
    table.insert(samples, { label = label, milliseconds = (vim.loop.hrtime() - began) / 1e6 })
  end
end

--- Gives the command, and returns the test for its end.
---@param text string
---@return fun(): boolean
local function command(text)
  local before = done
  vim.cmd(text)
  return function()
    return done > before
  end
end

---@return boolean
local function is_marked()
  return #vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) > 0
end

---@param pattern string
---@return fun(): boolean
local function verdict_is(pattern)
  return function()
    return require('elf.status').parts()[1]:find(pattern) ~= nil
  end
end

---@param file string
local function open(file)
  vim.cmd('edit! ' .. vim.fn.fnameescape(file))
end

---@param site { line: integer }
---@param text string
---@return fun(label: string, has_ended: fun(): boolean)
local function edit(site, text)
  local watch = stopwatch()
  vim.fn.setline(site.line, text)
  return watch
end

--- Waits for the whole verdict, and then for as long as a user would.
---@param verdict string
local function pause(verdict)
  assert(vim.wait(120000, verdict_is(verdict), 5), 'the verdict is not ' .. verdict)
  vim.wait(200)
end

---@param site { file: string }
local function load(site)
  open(site.file)
  assert(vim.wait(120000, command(check), 5), 'the check did not end')
  pause('^OK')
end

---@param watch fun(label: string, has_ended: fun(): boolean)
---@param label string
---@param site { line: integer, text: string }
local function ask_type(watch, label, site)
  vim.fn.cursor(site.line, site.text:find(' D') + 1)
  watch(label, command('ElfType'))
  assert(#vim.api.nvim_list_wins() > 1, ':ElfType showed nothing')
end

function scenarios.premises()
  for _, site in ipairs(request.sites) do
    load(site)
    stopwatch()(':ElfCheckConfig again', command(check))
    pause('^OK')
    ask_type(stopwatch(), ':ElfType', site)
    edit(site, (site.text:gsub('<%- ', '<- typo ', 1)))('a typo to its diagnostic', is_marked)
    pause('error')
    edit(site, site.text)('its repair to no diagnostic', function()
      return not is_marked()
    end)
    pause('^OK')
    vim.bo.modified = false
  end
end

--- Each comment is new, so no earlier version of the declaration can stand in.
function scenarios.roots()
  for index, site in ipairs(request.sites) do
    load(site)
    local commented = site.text:gsub(':', ': %%{ ' .. index .. ' }%%', 1)
    edit(site, commented)('root: a comment to the verdict', verdict_is('^OK'))
    pause('^OK')
    edit(site, (commented:gsub('%.', 'x.', 1)))('root: a typo to its mark', is_marked)
    pause('error')
    edit(site, (site.text:gsub(':', ': ', 1)))('root: its repair to the verdict', verdict_is('^OK'))
    pause('^OK')
    vim.bo.modified = false
  end
end

function scenarios.first()
  local watch = stopwatch()
  open(request.sites[1].file)
  watch('first', command(check))
  assert(verdict_is('^OK')(), 'the first check failed')
end

function scenarios.opening()
  local watch = stopwatch()
  open(request.sites[1].file)
  watch('mark', is_marked)
  ask_type(watch, 'type', request.sites[2])
end

local ok, failure = pcall(function()
  vim.opt.runtimepath:prepend(request.root)
  vim.cmd('runtime plugin/elf.lua | runtime ftdetect/twelf.vim')
  vim.api.nvim_create_autocmd('User', {
    pattern = 'ElfDone',
    callback = function()
      done = done + 1
    end,
  })
  scenarios[request.scenario]()
end)
vim.fn.writefile({ vim.json.encode(ok and { samples = samples } or { error = failure }) }, folder .. '/result.json')
vim.cmd('qall!')
