-- The text of the menu. The first page has what applies at the cursor, and a line that opens each group.
local M = {}

---@class elf.MenuLine
---@field text string
---@field command? string the command that the line runs
---@field page? string the group that the line opens, or '' for the first page

---@param name string
---@param buf integer
---@return string
local function keys_for(name, buf)
  for _, maps in ipairs({ vim.api.nvim_buf_get_keymap(buf, 'n'), vim.api.nvim_get_keymap('n') }) do
    for _, map in ipairs(maps) do
      if map.rhs == '<Plug>(' .. name .. ')' then
        return (map.lhs:gsub(' ', '<Space>'))
      end
    end
  end
  return ''
end

--- The pages by the name of their group, with the keys that `buf` has.
---@param relevant string[]
---@param buf integer
---@return table<string, elf.MenuLine[]>
function M.lay_out(relevant, buf)
  local pages, groups, lines, keys = {}, {}, {}, {}
  for _, command in ipairs(require('elf.commands')) do
    if command.group then
      groups[#groups + 1] = command.group
      pages[command.group], keys[command.group] = { { text = command.group } }, {}
    end
    local name, group = command.name, groups[#groups]
    if name ~= 'ElfMenu' then
      local key = keys_for(name, buf)
      lines[name] = { text = ('  %-24s %-21s %s '):format(command.label, ':' .. name, key), command = name }
      table.insert(pages[group], lines[name])
      keys[group][#keys[group] + 1] = key ~= '' and key or nil
    end
  end
  local first = {}
  for _, name in ipairs(relevant) do
    first[#first + 1] = #first == 0 and { text = 'Here' } or nil
    first[#first + 1] = lines[name]
  end
  first[#first + 1] = { text = 'All commands' }
  for _, group in ipairs(groups) do
    first[#first + 1] = { text = ('  %-24s %s '):format(group .. '...', table.concat(keys[group], ' ')), page = group }
    table.insert(pages[group], { text = '  Back...', page = '' })
  end
  pages[''] = first
  return pages
end

return M
