-- Shows the type of each hole beside its line, and moves from one hole to the next.
local api = vim.api
local context = require('elf.context')
local M = {}

--- Enough to start the server and load a large configuration on a busy machine. CTRL-C ends the wait.
local PATIENCE_MS = 10000

local namespace = api.nvim_create_namespace('elf.holes')
local group = api.nvim_create_augroup('elf.holes', {})

--- Where Neovim writes each diagnostic beside its line, the type is there already.
---@param diagnostic vim.Diagnostic
---@return boolean?
local function is_written_by_neovim(diagnostic)
  local own = vim.diagnostic.get_namespace(diagnostic.namespace).opts.virtual_text
  local setting = own == nil and vim.diagnostic.config().virtual_text or own
  return setting and not (type(setting) == 'table' and setting.current_line)
end

--- A hole's diagnostic carries its type as data, from the host or from `elf lsp`.
---@param diagnostic vim.Diagnostic
---@return string?
local function hole_type(diagnostic)
  local data = diagnostic.user_data or {}
  return data.hole or (data.lsp and data.lsp.data and data.lsp.data.hole)
end

---@param buf integer
local function show(buf)
  api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  local lines = {}
  local diagnostics = context.flag('elf_hole_types', true) and vim.diagnostic.get(buf) or {}
  for _, diagnostic in ipairs(diagnostics) do
    local wanted = diagnostic.source == 'elf' and hole_type(diagnostic)
    if wanted and diagnostic.lnum < api.nvim_buf_line_count(buf) and not is_written_by_neovim(diagnostic) then
      lines[diagnostic.lnum] = (lines[diagnostic.lnum] or '') .. '  _ : ' .. wanted
    end
  end
  for line, text in pairs(lines) do
    vim.cmd('highlight default link ElfHole DiagnosticVirtualTextInfo')
    api.nvim_buf_set_extmark(buf, namespace, line, 0, { virt_text = { { text, 'ElfHole' } }, hl_mode = 'combine' })
  end
end

--- A motion has to end before the next key acts, so it waits for the server. The jump wraps around the file.
---@param step 1|-1
function M.jump(step)
  local host, message = require('elf.host'), require('elf.message')
  local answer = (host.ask(context.capture('hole', { args = tostring(step * vim.v.count1) }), PATIENCE_MS) or {})[1]
  local hole = answer and answer.position
  if not hole then
    local text = answer and 'This file has no holes.' or 'The holes are not known yet: check the file first.'
    message.show({ text = text, level = 'warning' })
    return
  end
  vim.cmd("normal! m'")
  vim.fn.cursor(hole.line, hole.column)
  if not vim.fn.mode(1):find('^no') then
    vim.cmd('normal! zv')
  end
end

---@param buf integer
function M.detach(buf)
  api.nvim_clear_autocmds({ group = group, buffer = buf })
  api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
end

function M.attach()
  local buf = api.nvim_get_current_buf()
  M.detach(buf)
  api.nvim_create_autocmd('DiagnosticChanged', {
    group = group,
    buffer = buf,
    callback = function()
      show(buf)
    end,
  })
  if package.loaded['vim.diagnostic'] then
    show(buf)
  end
  vim.fn['elf#buffer#map']('nxo', ']_', 'ElfNextHole', "<Cmd>lua require('elf.holes').jump(1)<CR>")
  vim.fn['elf#buffer#map']('nxo', '[_', 'ElfPreviousHole', "<Cmd>lua require('elf.holes').jump(-1)<CR>")
  vim.fn['elf#buffer#on_undo'](('call luaeval("require(\'elf.holes\').detach(_A)", %d)'):format(buf))
end

return M
