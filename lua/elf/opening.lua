-- What starts when an Elf file is opened: its check, and Neovim's LSP client. Neither prompts, jumps or writes.
local api = vim.api
local context = require('elf.context')
local M = {}

local group = api.nvim_create_augroup('elf.opening', {})

---@param buf integer
---@return boolean
local function is_source(buf)
  return api.nvim_buf_is_loaded(buf)
    and context.is_elf(buf)
    and vim.bo[buf].buftype == ''
    and not context.is_other_revision(buf)
end

--- A buffer that a search or a rename has loaded is checked once it is shown.
---@param buf integer
local function check(buf)
  local win = vim.fn.win_findbuf(buf)[1]
  if not context.flag('elf_live', true) or require('elf.lsp').has_own_client(buf) then
    return
  elseif not win then
    api.nvim_create_autocmd('BufWinEnter', {
      group = group,
      buffer = buf,
      once = true,
      callback = function()
        M.start(buf, true)
      end,
    })
    return
  end
  local host = require('elf.host')
  if host.start_unasked() then
    host.ask_later(context.capture('opened', { win = win }), vim.schedule_wrap(require('elf.name_highlights').refresh))
  end
end

--- The start waits for the command that opened the buffer to end, and for the user's own FileType autocommands.
---@param buf integer
---@param is_new boolean
function M.start(buf, is_new)
  vim.schedule(function()
    if not is_source(buf) or vim.v.exiting ~= vim.NIL then
      return
    end
    require('elf.lsp').attach(buf)
    if is_new then
      check(buf)
    end
  end)
end

return M
