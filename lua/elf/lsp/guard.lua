-- Holds Neovim's LSP client to the plugin's rules: an edit applies only to its own text, and no message prompts.
local api = vim.api
local changes = require('elf.changes')
local idle = require('elf.idle')
local M = {}

local CHANGED = 'The text has changed meanwhile, so nothing was edited'
local LEVELS = { 'error', 'warning' }

--- Adds to a request how things stood when it was sent.
---@param request table
---@return elf.LspRequest
function M.note(request)
  return vim.tbl_extend('error', request, { revision = changes.revision, place = idle.place() })
end

--- Whether any text has changed since the request was sent.
---@param request elf.LspRequest
---@return boolean
function M.is_outdated(request)
  return request.revision ~= changes.revision
end

--- Neovim would edit one file after another, and stop with an error at the first that it cannot change.
---@param edit table a WorkspaceEdit
---@return string?
local function objection_to_files(edit)
  local edits = require('elf.edits')
  local files = vim.list_extend({}, edit.documentChanges or {})
  for uri, each in pairs(edit.changes or {}) do
    files[#files + 1] = { textDocument = { uri = uri }, edits = each }
  end
  for _, file in ipairs(files) do
    local path, buf = vim.uri_to_fname(file.textDocument.uri), vim.uri_to_bufnr(file.textDocument.uri)
    local name = vim.fs.basename(path)
    if not api.nvim_buf_is_loaded(buf) and not pcall(edits.load_file, path) then
      return ('Nothing was changed: %s cannot be opened'):format(name)
    elseif file.linesOnDisk and vim.bo[buf].modified then
      return ('Save %s first: it has changes that were not read'):format(name)
    elseif file.linesOnDisk and not require('elf.reading').has_lines(buf, file.linesOnDisk) then
      return ('Nothing was changed: %s has changed on disk, or Neovim reads it in another encoding'):format(name)
    end
    local obstacle = edits.obstacle_in(
      buf,
      table.concat(vim.tbl_map(function(each)
        return each.newText
      end, file.edits))
    )
    if obstacle then
      return 'Nothing was changed: ' .. obstacle
    end
  end
end

--- Neovim compares the version of the first file only, and knows none for a buffer that has no client.
---@param edit lsp.WorkspaceEdit
---@param request elf.LspRequest
---@return string?
local function objection_to(edit, request)
  return M.is_outdated(request) and CHANGED or objection_to_files(edit)
end

--- Returns the error to give in the place of a result that holds edits. A code action that cannot be applied is disabled.
---@param request elf.LspRequest
---@param result any
---@return lsp.ResponseError?
function M.objection_to_result(request, result)
  local objection = request.method == 'textDocument/rename' and result and objection_to(result, request) or nil
  local is_stale = M.is_outdated(request)
  for _, action in ipairs(request.method == 'textDocument/codeAction' and result or {}) do
    if action.edit and is_stale then
      objection = CHANGED
    elseif action.edit then
      local reason = objection_to_files(action.edit)
      action.disabled, action.edit = reason and { reason = reason }, not reason and action.edit or nil
    end
  end
  return objection and { code = vim.lsp.protocol.ErrorCodes.RequestFailed, message = objection }
end

--- Handles a rename for a client of `elf lsp` that the user has set up, so that theirs too changes every file or none.
---@param problem table?
---@param result table?
---@param ... any
function M.handle_rename(problem, result, ...)
  local objection = result and objection_to_files(result)
  if objection then
    require('elf.message').show({ text = objection, level = 'error' })
    return
  end
  vim.lsp.handlers['textDocument/rename'](problem, result, ...)
end

--- Says why to refuse the edit that a slow code action ends in, which is late if the user has gone on.
---@param edit lsp.WorkspaceEdit
---@param command elf.LspRequest
---@return string?
function M.objection_to_late_edit(edit, command)
  local has_gone_on = idle.has_typed_since(command.place) or not idle.in_normal_mode()
  return objection_to(edit, command) or has_gone_on and 'You have typed meanwhile, so nothing was edited' or nil
end

--- Shows a message as a command's, and returns true. Progress is shown too, and is also left to the client.
---@param notification elf.LspMessage
---@param command elf.LspRequest?
---@return true?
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
---@param params lsp.CodeActionParams
---@return lsp.CodeActionParams
function M.with_diagnostics(params)
  local buf, found = vim.uri_to_bufnr(params.textDocument.uri), {}
  local function position(row, column)
    local line = api.nvim_buf_get_lines(buf, row, row + 1, false)[1] or ''
    return { line = row, character = vim.str_utfindex(line, 'utf-16', column, false) }
  end
  for _, each in ipairs(vim.diagnostic.get(buf, { namespace = api.nvim_create_namespace('elf') })) do
    if each.lnum <= params.range['end'].line and params.range.start.line <= each.end_lnum then
      local range = { start = position(each.lnum, each.col), ['end'] = position(each.end_lnum, each.end_col) }
      found[#found + 1] =
        { range = range, severity = each.severity, code = each.code, message = each.message, source = 'elf' }
    end
  end
  return vim.tbl_deep_extend('force', params, { context = { diagnostics = found } })
end

return M
