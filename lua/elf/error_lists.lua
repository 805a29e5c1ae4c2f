-- Keeps our quickfix lists true as live checks go on: an error that is mended leaves, and the others follow their text.
local context = require('elf.context')
local quickfix = require('elf.quickfix')
local M = {}

local function is_error(diagnostic)
  return diagnostic.severity == vim.diagnostic.severity.ERROR
end

local function has_same_message(entry, diagnostic)
  return diagnostic.user_data.summary == entry.item.text
end

local function is_on_same_line(entry, diagnostic)
  return diagnostic.lnum + 1 == entry.item.lnum
end

--- From the surest match to the least sure. Vim has kept each entry's line up to date.
local MATCHES = {
  function(entry, diagnostic)
    return has_same_message(entry, diagnostic) and is_on_same_line(entry, diagnostic)
  end,
  has_same_message,
  is_on_same_line,
}

--- Gives each entry the error that it has become, if any, as `now`.
local function pair_up(entries, diagnostics)
  local taken = {}
  for _, matches in ipairs(MATCHES) do
    for _, entry in ipairs(entries) do
      for _, diagnostic in ipairs(diagnostics[entry.file] or {}) do
        if not entry.now and not taken[diagnostic] and is_error(diagnostic) and matches(entry, diagnostic) then
          entry.now, taken[diagnostic] = diagnostic, true
        end
      end
    end
  end
end

--- A check says nothing of a file that it left out, of errors past its limit, or of an item that it did not check.
local function is_undecided(entry, result)
  local diagnostics = result.diagnostics[entry.file] or {}
  local around = vim.tbl_filter(function(diagnostic)
    local line = entry.item.lnum - 1
    return diagnostic.severity == vim.diagnostic.severity.INFO and diagnostic.lnum <= line and line <= diagnostic.end_lnum
  end, diagnostics)
  return not vim.tbl_contains(result.files, entry.file) or #diagnostics >= result.limit or #around > 0
end

local function follow(entry)
  local now = entry.now
  local from, to = { line = now.lnum + 1, column = now.col + 1 }, { line = now.end_lnum + 1, column = now.end_col + 1 }
  local fields = { lnum = from.line, col = from.column, end_lnum = to.line, end_col = to.column, text = now.user_data.summary }
  entry.item = vim.tbl_extend('force', entry.item, fields)
  entry.error = { message = now.message, range = { start = from, ['end'] = to } }
end

local function update(list, result)
  local before = vim.fn.getqflist({ id = list.id, items = 0, idx = 0, title = 0 })
  local entries, files = {}, {}
  for index, item in ipairs(before.items) do
    files[item.bufnr] = files[item.bufnr] or vim.fn.bufexists(item.bufnr) == 1 and context.identity_of(item.bufnr) or ''
    entries[index] = { item = item, error = list.errors[index], file = files[item.bufnr] }
  end
  pair_up(entries, result.diagnostics)
  local items, errors, current = {}, {}, 1
  for index, entry in ipairs(entries) do
    current = index == before.idx and #items + 1 or current
    if entry.now then
      follow(entry)
    end
    if entry.now or is_undecided(entry, result) then
      items[#items + 1], errors[#errors + 1] = entry.item, entry.error
    elseif require('elf.float').key() == entry.error then
      require('elf.float').close()
    end
  end
  list.errors = errors
  if not vim.deep_equal(items, before.items) then
    quickfix.replace(list, { title = before.title, items = items, idx = #items > 0 and math.min(current, #items) or nil })
  end
  -- The check of the edited file comes first, and only that of the whole project has a verdict.
  list.revision = result.verdict and result.revision or list.revision
end

--- `result` is what live.publish() was given. A list stays as its command made it until the text changes.
function M.update(result)
  for _, list in ipairs(quickfix.error_lists()) do
    if list.revision ~= result.revision then
      update(list, result)
    end
  end
end

return M
