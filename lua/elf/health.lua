local M = {}

--- The reporting functions have had three names since 0.7.
---@param kind string
---@param ... string|string[]
local function report(kind, ...)
  local health = vim.health or require('health')
  local reporter = health[kind] or health['report_' .. kind]
  reporter(...)
end

local function check_node()
  local host = require('elf.host')
  local node = host.node()
  if not node then
    return report('error', 'There is no "node" on $PATH.', { 'Install Node 20.5 or later, with npm.' })
  end
  local output = ''
  local job = vim.fn.jobstart({ node, host.launcher, '--health' }, {
    cwd = host.root,
    stderr_buffered = true,
    on_stderr = function(_, lines)
      output = table.concat(lines, '\n')
    end,
  })
  vim.fn.jobwait({ job }, 20000)
  local findings = 0
  for kind, text in output:gmatch('(%l+): ([^\n]*)') do
    if vim.tbl_contains({ 'ok', 'info', 'warn', 'error' }, kind) then
      report(kind, text)
      findings = findings + 1
    end
  end
  if findings == 0 then
    report('error', node .. ' does not run: ' .. output)
  end
end

local function check_server_program()
  local program = vim.g.elf_server_program
  local name = type(program) == 'table' and program[1] or program
  if name == nil or name == '' then
    report('ok', 'The bundled server is used.')
  elseif type(name) == 'string' and vim.fn.executable(name) == 1 then
    report('info', 'g:elf_server_program is ' .. vim.fn.string(program) .. '.')
  else
    report('error', 'g:elf_server_program is not executable: ' .. vim.fn.string(program), { 'Unset it.' })
  end
end

function M.check()
  report('start', 'elf.nvim')
  check_node()
  check_server_program()
  if vim.fn.exists('g:did_load_ftplugin') == 0 then
    report('warn', 'Filetype plugins are off, so there are no mappings.', { ':filetype plugin indent on' })
  end
  if vim.g.elf_unsafe ~= nil and vim.g.elf_unsafe ~= 0 and vim.g.elf_unsafe ~= false then
    report('warn', 'g:elf_unsafe is set: %trustme, %assert and %thaw are accepted.')
  end
  local pid = require('elf.host').pid()
  report(
    'info',
    pid and ('The host is running, as process %d.'):format(pid) or 'The first Elf file or command will start the host.'
  )
end

return M
