-- The outline, in a window's location list.
local api = vim.api
local idle = require('elf.idle')
local window = require('elf.window')
local M = {}

--- Whether the window's current location list is an outline.
---@param win integer
---@return boolean
function M.is_current(win)
  local owner = vim.fn.getloclist(win, { context = 0 }).context
  return type(owner) == 'table' and owner.elf == 'outline'
end

---@param list elf.Outline
local function fill(list)
  local what = { title = list.title, context = { elf = 'outline' }, items = list.items }
  if M.is_current(list.win) then
    vim.fn.setloclist(list.win, {}, 'r', what)
  else
    vim.fn.setloclist(list.win, {}, ' ', vim.tbl_extend('error', what, { nr = '$' }))
  end
  vim.fn.setloclist(list.win, {}, 'a', { idx = list.current })
end

---@param list elf.Outline
local function open(list)
  window.open_beside(list.win, function()
    local height = math.min(#list.items, math.floor(api.nvim_win_get_height(0) / 2), 12)
    pcall(api.nvim_command, #list.items == 0 and 'lclose' or 'lopen ' .. math.max(height, 1))
  end)
end

--- Returns false if it is late, and would replace a list that the user has made or is reading.
---@param list elf.Outline
---@return boolean
function M.show(list)
  if not api.nvim_win_is_valid(list.win) then
    return true
  end
  local is_unused = vim.fn.getloclist(list.win, { nr = '$' }).nr == 0 or M.is_current(list.win)
  if not (idle.since(list.place) or is_unused and vim.fn.win_gettype() ~= 'loclist') then
    return false
  end
  list.items = require('elf.rows').entries(list.items)
  fill(list)
  idle.between_commands('outline', function()
    local is_in_view = vim.fn.win_id2win(list.win) > 0
    if is_in_view and M.is_current(list.win) and (#list.items > 0 or vim.fn.win_gettype() ~= 'loclist') then
      open(list)
    end
  end)
  return true
end

return M
