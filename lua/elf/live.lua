-- The diagnostics of live checking. The server decides what to check; this gives the host the text and shows what it finds.
local api = vim.api
local changes = require('elf.changes')
local context = require('elf.context')
local M = {}

--- The diagnostics of each file that has any, by real path, whether or not it is open.
---@type table<string, vim.Diagnostic[]>
local found = {}
--- The buffers that have been given some.
---@type table<integer, true?>
local showing = {}
---@type integer
local namespace

---@return integer
local function own_namespace()
  if not namespace then
    namespace = api.nvim_create_namespace('elf')
    -- Neovim's default would hold each result back until Insert mode ends.
    if vim.diagnostic.get_namespace(namespace).opts.update_in_insert == nil then
      vim.diagnostic.config({ update_in_insert = true }, namespace)
    end
  end
  return namespace
end

---@param buf integer
function M.clear(buf)
  if showing[buf] and api.nvim_buf_is_valid(buf) then
    vim.diagnostic.reset(namespace, buf)
  end
  showing[buf] = nil
end

--- Gives a buffer what is known of its file.
---@param buf integer
function M.show(buf)
  local diagnostics = next(found) and found[context.identity_of(buf)]
  if not diagnostics or require('elf.lsp').has_own_client(buf) then
    M.clear(buf)
    return
  end
  showing[buf] = true
  vim.diagnostic.set(own_namespace(), buf, vim.deepcopy(diagnostics))
end

function M.clear_all()
  require('elf.unused').keep_only({})
  found = {}
  for buf in pairs(showing) do
    M.clear(buf)
  end
end

--- Clears all but these files.
---@param request { files: string[] }
function M.retain(request)
  local kept, buffers = {}, vim.tbl_keys(showing)
  for _, file in ipairs(request.files) do
    kept[file] = found[file]
  end
  found = kept
  require('elf.unused').keep_only(request.files)
  for _, buf in ipairs(buffers) do
    if not (api.nvim_buf_is_valid(buf) and found[context.identity_of(buf)]) then
      M.clear(buf)
    end
  end
end

--- The Elf buffers. Text comes only with those that are not among the `known` versions.
---@param request { known: table<string, integer> }
---@return table? snapshot as in src/nvim/live/texts.ts
function M.snapshot(request)
  if not context.flag('elf_live', true) then
    return M.clear_all()
  end
  local dims_unused = context.flag('elf_dim_unused', true)
  if not dims_unused then
    require('elf.unused').keep_only({})
  end
  local buffers = {}
  for buf, file in changes.watched() do
    local tick = api.nvim_buf_get_changedtick(buf)
    local text = request.known[tostring(buf)] ~= tick and context.text_of(buf) or nil
    buffers[#buffers + 1] = { buf = buf, file = file, tick = tick, text = text }
  end
  return {
    revision = changes.revision,
    buffers = buffers,
    changed = changes.take_untold(),
    unsafe = context.flag('elf_unsafe', false),
    dimsUnused = dims_unused,
    columns = vim.o.columns,
  }
end

--- Returns false, and shows nothing, if any text has changed since `revision`.
---@param result elf.Publication
---@return boolean
function M.publish(result)
  if not context.flag('elf_live', true) then
    M.clear_all()
    return false
  elseif result.revision ~= changes.revision then
    return false
  end
  local affected = {}
  for _, file in ipairs(result.files) do
    found[file], affected[file] = result.diagnostics[file], true
  end
  for buf, file in changes.watched() do
    if affected[file] then
      M.show(buf)
    end
  end
  if result.verdict then
    require('elf.name_highlights').refresh()
    require('elf.hints').refresh()
    require('elf.status').verdict(vim.tbl_extend('error', result.verdict, { files = result.files, isLive = true }))
  end
  return true
end

---@return integer
function M.revision()
  return changes.revision
end

return M
