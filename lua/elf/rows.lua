-- Makes the entries of a quickfix or location list from what the host sends.
local M = {}

---@param rows elf.QuickfixRows
---@return vim.quickfix.entry[]
local function from_rows(rows)
  local buffers = vim.tbl_map(function(file)
    return file.bufnr or vim.fn.bufadd(file.filename)
  end, rows.files)
  local items, count = {}, 0
  for file, lnum, col, end_lnum, end_col, text in rows.text:gmatch('(%d+) (%d+) (%d+) (%d+) (%d+) ([^\n]*)') do
    count = count + 1
    items[count] = {
      bufnr = buffers[tonumber(file)],
      lnum = tonumber(lnum),
      col = tonumber(col),
      end_lnum = tonumber(end_lnum),
      end_col = tonumber(end_col),
      text = text,
    }
  end
  return items
end

--- Newer Neovims look a file's name up afresh for each entry, which takes most of the time of a long list.
---@param items vim.quickfix.entry[]|elf.QuickfixRows
---@return vim.quickfix.entry[]
function M.entries(items)
  if items.text then
    return from_rows(items)
  end
  local buffers = {}
  for _, item in ipairs(items) do
    if item.filename then
      buffers[item.filename] = buffers[item.filename] or vim.fn.bufadd(item.filename)
      item.bufnr, item.filename = buffers[item.filename], nil
    end
  end
  return items
end

return M
