-- Times commands and live checks from inside Neovim, for warm.js.
local folder = vim.env.ELF_BENCH
local request = vim.json.decode(table.concat(vim.fn.readfile(folder .. '/request.json')))
local done = 0

local function timed(action, has_ended)
  local began = vim.loop.hrtime()
  action()
  assert(vim.wait(120000, has_ended, 1), 'no result came')
  return (vim.loop.hrtime() - began) / 1e6
end

local function command(text)
  local before = done
  return timed(function()
    vim.cmd(text)
  end, function()
    return done > before
  end)
end

local function edit(line, text, is_wrong)
  local elapsed = timed(function()
    vim.fn.setline(line, text)
  end, function()
    return (#vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) > 0) == is_wrong
  end)
  -- As a user would pause, so that the files behind this one are done.
  vim.wait(400)
  return elapsed
end

local function measure()
  vim.opt.runtimepath:prepend(request.root)
  vim.cmd('runtime plugin/elf.lua | runtime ftdetect/twelf.vim')
  vim.api.nvim_create_autocmd('User', {
    pattern = 'ElfDone',
    callback = function()
      done = done + 1
    end,
  })
  local slips, mends, types, checks = {}, {}, {}, {}
  for index, site in ipairs(request.sites) do
    vim.cmd('edit! ' .. vim.fn.fnameescape(site.file))
    local check = 'ElfCheckConfig ' .. vim.fn.fnameescape(request.config)
    if index == 1 then
      command(check)
    end
    vim.wait(200)
    table.insert(checks, command(check))
    vim.wait(200)
    vim.fn.cursor(site.line, site.text:find(' D') + 1)
    table.insert(types, command('ElfType'))
    table.insert(slips, edit(site.line, (site.text:gsub('<%- ', '<- slip ', 1)), true))
    table.insert(mends, edit(site.line, site.text, false))
    vim.bo.modified = false
  end
  return {
    { label = 'a slip to its diagnostic', samples = slips },
    { label = 'its repair to no diagnostic', samples = mends },
    { label = ':ElfType', samples = types },
    { label = ':ElfCheckConfig again', samples = checks },
  }
end

local ok, result = pcall(measure)
vim.fn.writefile({ vim.json.encode(ok and { times = result } or { error = result }) }, folder .. '/result.json')
vim.cmd('qall!')
