-- Dims the premises and clauses that their proofs do not need.
local api = vim.api
local changes = require('elf.changes')
local M = {}

--- Above the colours of names, and below diagnostics.
local PRIORITY = 140
local marks = api.nvim_create_namespace('elf.unused')

---@param files string[] real paths
function M.keep_only(files)
  for buf, file in changes.watched() do
    if not vim.tbl_contains(files, file) then
      api.nvim_buf_clear_namespace(buf, marks, 0, -1)
    end
  end
end

--- Shows nothing if any text has changed since `revision`.
---@param found { revision: integer, ranges: table<string, elf.Range[]> } by real path
function M.show(found)
  if found.revision ~= changes.revision then
    return
  end
  if vim.fn.hlexists('DiagnosticUnnecessary') == 1 then
    vim.cmd('highlight default link ElfUnused DiagnosticUnnecessary')
  else
    vim.cmd('highlight default ElfUnused ctermfg=DarkGray guifg=Gray')
  end
  for buf, file in changes.watched() do
    if found.ranges[file] then
      api.nvim_buf_clear_namespace(buf, marks, 0, -1)
    end
    for _, range in ipairs(found.ranges[file] or {}) do
      api.nvim_buf_set_extmark(buf, marks, range.start.line - 1, range.start.column - 1, {
        end_row = range['end'].line - 1,
        end_col = range['end'].column - 1,
        hl_group = 'ElfUnused',
        priority = PRIORITY,
        strict = false,
      })
    end
  end
end

return M
