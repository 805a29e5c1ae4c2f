-- Attaches Neovim's own LSP client to Elf buffers, unless the user has set up `elf lsp` for them.
local api = vim.api
local context = require('elf.context')
local M = {}

--- The user's client is most likely named `elf`, and Neovim would take one of that name for it.
local NAME = 'elf.nvim'

---@param buf integer
---@return vim.lsp.Client[]
local function clients_of(buf)
  -- The user's client counts from its start, and not only once its server has answered.
  return vim.fn.has('nvim-0.11') == 1 and vim.lsp.get_clients({ bufnr = buf, _uninitialized = true }) or {}
end

---@param client vim.lsp.Client
---@return boolean
local function is_users(client)
  local command = client.config.cmd
  local words = type(command) == 'table' and table.concat(command, ' ') or ''
  local is_elf = client.server_info and client.server_info.name == 'elf'
    or (' ' .. words .. ' '):find('[ /\\]elf[.%a]* lsp ') ~= nil
  return is_elf and client.name ~= NAME and not client:is_stopped()
end

--- Such a client brings its own diagnostics.
---@param buf integer
---@return boolean
function M.has_own_client(buf)
  return package.loaded['vim.lsp'] ~= nil and #vim.tbl_filter(is_users, clients_of(buf)) > 0
end

--- The client that answers for the buffer, ours or the user's.
---@param buf integer
---@return vim.lsp.Client?
function M.client_of(buf)
  return vim.tbl_filter(function(client)
    return client.name == NAME or is_users(client)
  end, clients_of(buf))[1]
end

---@param buf integer
local function give_way(buf)
  for _, client in ipairs(clients_of(buf)) do
    if client.name == NAME then
      vim.lsp.buf_detach_client(buf, client.id)
      if not next(client.attached_buffers) then
        client:stop(true)
      end
    end
  end
end

local function watch_other_clients()
  api.nvim_create_autocmd({ 'LspAttach', 'LspDetach' }, {
    group = api.nvim_create_augroup('elf.lsp', {}),
    callback = vim.schedule_wrap(function(event)
      if api.nvim_buf_is_loaded(event.buf) and context.is_elf(event.buf) then
        for _, client in ipairs(vim.tbl_filter(is_users, clients_of(event.buf))) do
          local rename = 'textDocument/rename'
          client.handlers[rename] = client.handlers[rename] or require('elf.lsp.guard').handle_rename
        end
        if M.has_own_client(event.buf) then
          give_way(event.buf)
        end
        require('elf.live').show(event.buf)
      end
    end),
  })
end

--- The protocol knows a text by its file, so a buffer without a name gets no client.
---@param buf integer
function M.attach(buf)
  if vim.fn.has('nvim-0.11') == 0 then
    return
  end
  watch_other_clients()
  local is_wanted = context.flag('elf_lsp', true) and api.nvim_buf_get_name(buf) ~= '' and not M.has_own_client(buf)
  if is_wanted and require('elf.host').start_unasked() then
    vim.lsp.start({ name = NAME, cmd = require('elf.lsp.transport').connect }, {
      bufnr = buf,
      reuse_client = function(client)
        return client.name == NAME and not client:is_stopped()
      end,
    })
  end
end

--- For a buffer that is no longer of an Elf filetype.
---@param buf integer
function M.detach(buf)
  vim.schedule(function()
    if package.loaded['vim.lsp'] and api.nvim_buf_is_loaded(buf) and not context.is_elf(buf) then
      give_way(buf)
    end
  end)
end

return M
