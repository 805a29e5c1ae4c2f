-- What drawn rules and derivations have in common: their widths, their highlights, and CTRL-] on a name.
local api = vim.api
local window = require('elf.window')
local M = {}

local namespace = api.nvim_create_namespace('elf.drawing')
local GROUPS = { bar = 'ElfRuleBar', label = 'ElfRuleName' }

--- A run is measured after a letter, since it may start with a combining character.
---@param request { runs: string[] }
---@return { widths: integer[], floatWidth: integer }
function M.measure(request)
  local widths = vim.tbl_map(function(run)
    local text = 'x' .. run
    -- strtrans() spells a character that cannot be shown as the screen does, for example as <200b>.
    return vim.fn.strwidth(vim.fn.strtrans(text)) - 1
  end, request.runs)
  return { widths = widths, floatWidth = window.float_width() }
end

--- Tells labels apart by their places, since many rules may bear one name. Any other name is looked up.
---@param sheet elf.Sheet
---@param links elf.Link[]
---@return elf.Link?
---@return string word
local function link_at_cursor(sheet, links)
  local line, column = unpack(api.nvim_win_get_cursor(0))
  local on_line = vim.tbl_filter(function(mark)
    return mark.line == line - 1 and mark['end'] > column
  end, sheet.marks)
  local text = api.nvim_get_current_line()
  local mark = on_line[1]
  -- A bar, and the blanks before a label, stand for that label.
  if mark and not text:sub(column + 1, mark.start):find('%S') then
    mark = mark.role == 'bar' and on_line[2] or mark
    return links[(mark.rule or -1) + 1], text:sub(mark.start + 1, mark['end'])
  end
  local word = text:sub(1, column):match('[^%s()%[%]{}:]*$') .. text:sub(column + 1):match('^[^%s()%[%]{}:]*')
  for _, name in ipairs({ word, (word:gsub(',$', '')) }) do
    for _, link in ipairs(links) do
      if link.name == name then
        return link, name
      end
    end
  end
  return nil, word
end

--- The file may have been edited since the drawing was made.
---@param name string
local function settle_on(name)
  if not vim.startswith(api.nvim_get_current_line():sub(vim.fn.col('.')), name) then
    vim.fn.search([[\C\V\^\s\*\%(%\w\+\s\+\)\=\zs]] .. vim.fn.escape(name, '\\') .. [[\s\*\[:=]\@=]], 'cw')
    vim.cmd('normal! zv')
  end
end

---@param sheet elf.Sheet
---@param links elf.Link[]
local function follow(sheet, links)
  local link, word = link_at_cursor(sheet, links)
  if not (link and link.file) then
    local text = word == '' and 'The cursor is not on a name.' or word .. ' is not a declared constant.'
    require('elf.message').show({ text = text, level = 'warning' })
    return
  end
  if api.nvim_win_get_config(0).relative ~= '' then
    require('elf.float').close()
  end
  local places = {}
  for _, win in ipairs(api.nvim_tabpage_list_wins(0)) do
    local cursor = api.nvim_win_get_cursor(win)
    places[win] = { api.nvim_win_get_buf(win), cursor[1], cursor[2] + 1, 0 }
  end
  local buf = link.buf and api.nvim_buf_is_valid(link.buf) and link.buf or nil
  require('elf.quickfix').go_to({ file = link.file, buf = buf, line = link.line, column = link.column })
  local name = link.name:match('^%%(.*)%%$') or link.name
  settle_on(name)
  local from = places[api.nvim_get_current_win()]
  if from then
    vim.fn.settagstack(0, { items = { { tagname = name, from = from } } }, 't')
  end
end

--- The buffer holds the lines of the sheet already.
---@param buf integer
---@param sheet elf.Sheet
---@param links elf.Link[]
function M.decorate(buf, sheet, links)
  vim.cmd('highlight default link ElfRuleBar Comment | highlight default link ElfRuleName Function')
  api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  for _, mark in ipairs(sheet.marks) do
    api.nvim_buf_set_extmark(
      buf,
      namespace,
      mark.line,
      mark.start,
      { end_col = mark['end'], hl_group = GROUPS[mark.role] }
    )
  end
  window.map(buf, '<C-]>', function()
    follow(sheet, links)
  end)
end

---@param request elf.Float|{ sheet: elf.Sheet, links: elf.Link[] }
function M.show_rules(request)
  request.lines = request.sheet.lines
  require('elf.float').show(request, function(buf)
    M.decorate(buf, request.sheet, request.links)
  end)
end

return M
