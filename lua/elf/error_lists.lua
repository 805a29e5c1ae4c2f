-- Reads and rewrites our quickfix lists of errors for src/nvim/live/error-lists.ts, which decides what stays in them.
local changes = require('elf.changes')
local context = require('elf.context')
local float = require('elf.float')
local quickfix = require('elf.quickfix')
local M = {}

---@alias elf.Kept { index: integer, now?: vim.Diagnostic }

---@param list elf.List
---@return { file: string, line: integer, text: string }[]
local function entries_of(list)
  local files = {}
  return vim.tbl_map(function(item)
    files[item.bufnr] = files[item.bufnr] or vim.fn.bufexists(item.bufnr) == 1 and context.identity_of(item.bufnr) or ''
    return { file = files[item.bufnr], line = item.lnum, text = item.text }
  end, vim.fn.getqflist({ id = list.id, items = 0 }).items)
end

--- A list stays as its command made it until the text changes.
---@param request { revision: integer }
---@return { id: integer, tick: integer, entries: table[] }[]
function M.outdated(request)
  local outdated = {}
  for _, list in ipairs(quickfix.error_lists()) do
    if list.revision ~= request.revision then
      outdated[#outdated + 1] = { id = list.id, tick = list.tick, entries = entries_of(list) }
    end
  end
  return outdated
end

---@param item vim.quickfix.entry
---@param now vim.Diagnostic
---@return vim.quickfix.entry
---@return elf.ListedError
local function moved(item, now)
  local from, to = { line = now.lnum + 1, column = now.col + 1 }, { line = now.end_lnum + 1, column = now.end_col + 1 }
  local fields =
    { lnum = from.line, col = from.column, end_lnum = to.line, end_col = to.column, text = now.user_data.summary }
  return vim.tbl_extend('force', item, fields), { message = now.message, range = { start = from, ['end'] = to } }
end

---@param list elf.List
---@param kept elf.Kept[]
local function revise(list, kept)
  local before = vim.fn.getqflist({ id = list.id, items = 0, idx = 0, title = 0 })
  local items, errors, mended, current = {}, {}, {}, 1
  for _, listed in ipairs(list.errors) do
    mended[listed] = true
  end
  for number, entry in ipairs(kept) do
    items[number], errors[number] = before.items[entry.index], list.errors[entry.index]
    mended[errors[number]] = nil
    if entry.now then
      items[number], errors[number] = moved(items[number], entry.now)
    end
    current = entry.index < before.idx and number + 1 or current
  end
  if mended[float.key()] then
    float.close()
  end
  list.errors = errors
  if not vim.deep_equal(items, before.items) then
    quickfix.replace(
      list,
      { title = before.title, items = items, idx = #items > 0 and math.min(current, #items) or nil }
    )
  end
end

---@param request { revision: integer, isWhole: boolean, lists: { id: integer, tick: integer, kept: elf.Kept[] }[] }
---@return boolean
function M.revise(request)
  if request.revision ~= changes.revision then
    return false
  end
  for _, list in ipairs(quickfix.error_lists()) do
    for _, revised in ipairs(request.lists) do
      if revised.id == list.id and revised.tick == list.tick and list.revision ~= request.revision then
        revise(list, revised.kept)
        list.revision = request.isWhole and request.revision or list.revision
      end
    end
  end
  return true
end

return M
