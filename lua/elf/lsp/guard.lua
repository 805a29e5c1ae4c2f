-- Holds Neovim's LSP client to the plugin's rules: an edit applies only to its own text, and no message prompts.
local api = vim.api
local changes = require('elf.changes')
local idle = require('elf.idle')
local M = {}

local CHANGED = 'The text has changed meanwhile, so nothing was edited'
local LEVELS = { 'error', 'warning' }

--- Adds to a request how things stood when it was sent.
function M.note(request)
  return vim.tbl_extend('error', request, { revision = changes.revision, place = idle.place() })
end

--- Whether any text has changed since the request was sent.
function M.is_outdated(request)
  return request.revision ~= changes.revision
end

local function differs_from_disk(buf)
  return api.nvim_buf_is_loaded(buf) and vim.bo[buf].modified
end

--- Neovim compares the version of the first file only, and knows none for a buffer that has no client.
local function objection_to(edit, request)
  if M.is_outdated(request) then
    return CHANGED
  end
  for _, change in ipairs(edit.documentChanges or {}) do
    local file = change.textDocument
    if type(file.version) ~= 'number' and differs_from_disk(vim.uri_to_bufnr(file.uri)) then
      return ('Save %s first: it has changes that were not read'):format(vim.fs.basename(vim.uri_to_fname(file.uri)))
    end
  end
end

--- Returns the error to give in the place of a result that holds edits.
function M.objection_to_result(request, result)
  local holders = request.method == 'textDocument/codeAction' and result or {}
  for _, holder in ipairs(request.method == 'textDocument/rename' and { { edit = result } } or holders) do
    local objection = holder.edit and objection_to(holder.edit, request)
    if objection then
      return { code = vim.lsp.protocol.ErrorCodes.RequestFailed, message = objection }
    end
  end
end

--- The same for the edit that a slow code action ends in, which is late if the user has gone on.
function M.objection_to_late_edit(edit, command)
  local has_gone_on = idle.has_typed_since(command.place) or not idle.in_normal_mode()
  return objection_to(edit, command) or has_gone_on and 'You have typed meanwhile, so nothing was edited' or nil
end

--- Shows a message as a command's, and returns true. Progress is shown too, and is also left to the client.
function M.shows(notification, command)
  local params = notification.params
  if notification.method == '$/progress' then
    local text = params.value.kind ~= 'end' and (params.value.message or params.value.title)
    require('elf.status').activity({ text = text or '', echo = text and true })
  elseif notification.method == 'window/showMessage' then
    local lines = vim.split(params.message, '\n')
    require('elf.message').show({ text = lines[1], level = LEVELS[params.type] or 'info' })
    if #lines > 1 and command then
      require('elf.edits').explain({ lines = lines, place = command.place })
    end
    return true
  end
end

--- Our diagnostics are not the client's, so it leaves them out when it asks for code actions.
function M.with_diagnostics(params)
  local buf, found = vim.uri_to_bufnr(params.textDocument.uri), {}
  local function position(row, column)
    local line = api.nvim_buf_get_lines(buf, row, row + 1, false)[1] or ''
    return { line = row, character = vim.str_utfindex(line, 'utf-16', column, false) }
  end
  for _, each in ipairs(vim.diagnostic.get(buf, { namespace = api.nvim_create_namespace('elf') })) do
    if each.lnum <= params.range['end'].line and params.range.start.line <= each.end_lnum then
      local range = { start = position(each.lnum, each.col), ['end'] = position(each.end_lnum, each.end_col) }
      found[#found + 1] = { range = range, severity = each.severity, code = each.code, message = each.message, source = 'elf' }
    end
  end
  return vim.tbl_deep_extend('force', params, { context = { diagnostics = found } })
end

return M
