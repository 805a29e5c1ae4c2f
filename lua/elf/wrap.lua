-- Breaks lines at blanks. 'linebreak' would also break inside names such as `plus/s` and `->`, as 'breakat' is global.
local M = {}

local width_of = vim.fn.strdisplaywidth

--- The longest start of `text` that fits, and the rest. The start has at least one character.
---@param text string
---@param room integer
---@return string
---@return string
local function cut(text, room)
  local count = math.max(1, room)
  while count > 1 and width_of(vim.fn.strcharpart(text, 0, count)) > room do
    count = count - 1
  end
  return vim.fn.strcharpart(text, 0, count), vim.fn.strcharpart(text, count)
end

---@param line string
---@param width integer
---@param rows string[]
local function wrap_line(line, width, rows)
  -- The rest of a comment stays a comment, and the rest of anything else is indented.
  local indent = line:match('^%s*%% ') or line:match('^%s*') .. '  '
  indent = #indent < width / 2 and indent or ''
  while width_of(line) > width do
    local head, rest = cut(line, width)
    local words = (head .. rest:sub(1, 1)):match('^(.*%S)%s')
    if words and #words > #indent then
      head, rest = words, line:sub(#words + 1):gsub('^%s+', '')
    end
    rows[#rows + 1] = head
    if rest == '' then
      return
    end
    line = indent .. rest
  end
  rows[#rows + 1] = line
end

--- Only a word that is wider than `width` is cut.
---@param lines string[]
---@param width integer
---@return string[]
function M.lines(lines, width)
  local rows = {}
  for _, line in ipairs(lines) do
    wrap_line(line, width, rows)
  end
  return rows
end

return M
