-- Carries the messages of Neovim's LSP client to the language server in the host, and back. What a new host must be
-- told is kept here, so the client outlives the host.
local context = require('elf.context')
local guard = require('elf.lsp.guard')
local hint_view = require('elf.lsp.hint_view')
local host = require('elf.host')
local reading = require('elf.reading')
local M = {}

local ERRORS = vim.lsp.protocol.ErrorCodes
local HINTS = 'textDocument/inlayHint'
--- Neovim sends these unasked, so they restart nothing that has quit or died.
local UNASKED = { [HINTS] = true, ['textDocument/documentHighlight'] = true }
--- Each Neovim expects null as its own transport decodes it.
local DECODING = { luanil = { object = vim.fn.has('nvim-0.12') == 0 } }

---@class elf.LspMessage
---@field jsonrpc? string
---@field id? integer
---@field method? string
---@field params? any
---@field result? any
---@field error? lsp.ResponseError

---@class elf.LspRequest
---@field method string
---@field params any
---@field callback function
---@field on_reply? fun(id: integer)
---@field is_unasked boolean
---@field is_repeated? boolean
---@field revision integer
---@field place elf.Place

---@class elf.LspLink
---@field dispatchers vim.lsp.rpc.Dispatchers
---@field texts table<string, { item: lsp.TextDocumentItem, told?: lsp.TextDocumentItem }> by URI
---@field requests table<integer, elf.LspRequest> by id
---@field greeting? elf.LspMessage the client's `initialize`
---@field command? elf.LspRequest the latest slow code action
---@field close? fun()

--- Nil while no client runs.
---@type elf.LspLink
local link
local last_id = 0
--- While it is set, the client's requests for hints are dropped, since the answer is at hand.
local is_repainting = false

---@param message elf.LspMessage
---@param about { starts?: true, setting?: elf.Setting, unaskedId?: integer }?
local function send(message, about)
  message.jsonrpc = '2.0'
  host.tell(vim.tbl_extend('error', { type = 'lsp', json = vim.json.encode(message) }, about or {}))
end

--- The host hears of edits only when it has a request to answer.
local function send_texts()
  for uri, text in pairs(link.texts) do
    if text.told == nil then
      send({ method = 'textDocument/didOpen', params = { textDocument = text.item } })
    elseif text.told ~= text.item then
      local changes = { { text = text.item.text } }
      send({
        method = 'textDocument/didChange',
        params = { textDocument = { uri = uri, version = text.item.version }, contentChanges = changes },
      })
    end
    text.told = text.item
  end
end

---@param id integer
---@param problem lsp.ResponseError?
---@param result any
local function settle(id, problem, result)
  local request = link and link.requests[id]
  if not request then
    return
  end
  link.requests[id] = nil
  if request.on_reply then
    request.on_reply(id)
  end
  if not (problem and problem.code == ERRORS.RequestCancelled) then
    request.callback(problem, result, id)
  end
end

--- Called when a host has started.
function M.greet()
  if link and link.greeting then
    send(link.greeting, { starts = true })
    for _, text in pairs(link.texts) do
      text.told = nil
    end
  end
end

--- Starts a host for a request that the user has asked for.
---@param id integer
local function forward(id)
  local asked = link.requests[id]
  local method, params = asked.method, asked.params
  if asked.is_unasked and not host.pid() or not asked.is_unasked and not host.start() then
    vim.schedule(function()
      settle(id)
    end)
    return
  end
  send_texts()
  params = method == 'textDocument/codeAction' and guard.with_diagnostics(params) or params
  send(
    { id = id, method = method, params = params },
    { setting = context.setting(), unaskedId = asked.is_unasked and id or nil }
  )
end

--- Called when the host has stopped, perhaps before it read a request. So each goes to a new host, but only once, since
--- the request may be what stopped the host. An `initialize` waits for the next host.
function M.recover()
  local open = link and vim.tbl_extend('error', {}, link.requests) or {}
  local ids = vim.tbl_filter(function(id)
    return open[id].method ~= 'initialize'
  end, vim.tbl_keys(open))
  table.sort(ids)
  for _, id in ipairs(ids) do
    local asked = open[id]
    if asked.is_unasked then
      settle(id, { code = ERRORS.ContentModified, message = 'The plugin host stopped' })
    elseif asked.is_repeated or asked.method == 'workspace/executeCommand' or guard.is_outdated(asked) then
      settle(id, { code = ERRORS.RequestFailed, message = 'The plugin host stopped before it answered' })
    elseif link and link.requests[id] then
      asked.is_repeated = true
      forward(id)
    end
  end
end

--- The client asks again only for the buffers that are shown and have hints.
function M.refresh_hints()
  if link then
    link.dispatchers.server_request('workspace/inlayHint/refresh', {})
  end
end

---@param message elf.LspMessage
local function answer(message)
  local result, problem
  if message.method == 'workspace/applyEdit' then
    local objection = guard.objection_to_late_edit(message.params.edit, link.command)
    result = objection and { applied = false, failureReason = objection }
  end
  if not result then
    result, problem = link.dispatchers.server_request(message.method, message.params)
  end
  send({ id = message.id, result = not problem and (result or vim.NIL) or nil, error = problem })
end

--- The client draws each line once for each version of the text, unless it is told to ask again.
local function repaint_hints()
  is_repainting = true
  M.refresh_hints()
  is_repainting = false
end

---@param message elf.LspMessage
local function dispatch(message)
  if not link then
    return
  elseif message.method and message.id then
    coroutine.wrap(answer)(message)
  elseif message.method then
    if not guard.shows(message, link.command) then
      link.dispatchers.notification(message.method, message.params)
    end
  elseif link.requests[message.id] then
    local result = message.result ~= vim.NIL and message.result or nil
    local problem = message.error or guard.objection_to_result(link.requests[message.id], result)
    if result and link.requests[message.id].method == HINTS then
      repaint_hints()
    end
    settle(message.id, problem, not problem and result or nil)
  end
end

--- The host's way in. The client's handlers may prompt, which must not hold up the host.
---@param reply { json: string }
function M.receive(reply)
  vim.schedule(function()
    dispatch(vim.json.decode(reply.json, DECODING))
  end)
end

---@param method string
---@param params table?
---@param callback function
---@param on_reply fun(id: integer)|nil
---@return true
---@return integer id
local function request(method, params, callback, on_reply)
  last_id = last_id + 1
  local id, is_unasked =
    last_id,
    UNASKED[method] or vim.tbl_get(params or {}, 'context', 'triggerKind') == 2 and method == 'textDocument/codeAction'
  link.requests[id] =
    guard.note({ method = method, params = params, is_unasked = is_unasked, callback = callback, on_reply = on_reply })
  if method == 'initialize' then
    link.greeting = { id = id, method = method, params = params }
    M.greet()
  elseif method == 'shutdown' then
    vim.schedule(function()
      settle(id)
    end)
  elseif method == HINTS and is_repainting then
    vim.schedule(function()
      settle(id, { code = ERRORS.RequestCancelled, message = '' })
    end)
  else
    if method == HINTS then
      link.requests[id].params = hint_view.narrowed(params or {}, M.refresh_hints)
    end
    link.command = method == 'workspace/executeCommand' and link.requests[id] or link.command
    forward(id)
  end
  return true, id
end

---@param method string
---@param params table
local function notify(method, params)
  local item = vim.tbl_get(params or {}, 'textDocument')
  if method == 'textDocument/didOpen' then
    -- Neovim opens a text at version 0, and would apply an edit for that version to any later one.
    local buf = vim.uri_to_bufnr(item.uri)
    local opened = { version = vim.api.nvim_buf_get_changedtick(buf), text = reading.as_utf8(buf, item.text) }
    link.texts[item.uri] = { item = vim.tbl_extend('force', item, opened) }
  elseif method == 'textDocument/didChange' and link.texts[item.uri] then
    local text = link.texts[item.uri]
    local whole = reading.as_utf8(vim.uri_to_bufnr(item.uri), params.contentChanges[1].text)
    text.item = vim.tbl_extend('force', text.item, { version = item.version, text = whole })
    if next(link.requests) then
      send_texts()
    end
  else
    if method == 'textDocument/didClose' then
      link.texts[item.uri] = nil
    end
    send({ method = method, params = params })
  end
end

--- The `cmd` of the client's configuration. A second client takes over from the first.
---@param dispatchers vim.lsp.rpc.Dispatchers
---@return vim.lsp.rpc.PublicClient
function M.connect(dispatchers)
  local own = { dispatchers = dispatchers, texts = {}, requests = {} }
  function own.close()
    if link == own then
      link = nil ---@diagnostic disable-line: cast-local-type
      vim.schedule(function()
        dispatchers.on_exit(0, 0)
      end)
    end
  end
  if link then
    link.close()
  end
  link = own
  return {
    request = function(...)
      if link ~= own then
        return false
      end
      return request(...)
    end,
    notify = function(method, params)
      if link == own then
        (method == 'exit' and own.close or notify)(method, params)
      end
      return true
    end,
    is_closing = function()
      return link ~= own
    end,
    terminate = own.close,
  }
end

return M
