-- The outline, in a window's location list.
local api = vim.api
local M = {}

function M.show(list)
  if not api.nvim_win_is_valid(list.win) then
    return
  end
  local owner = vim.fn.getloclist(list.win, { context = 0 }).context
  local action = type(owner) == 'table' and owner.elf == 'outline' and 'r' or ' '
  vim.fn.setloclist(list.win, {}, action, { title = list.title, context = { elf = 'outline' }, items = list.items })
  vim.fn.setloclist(list.win, {}, 'a', { idx = list.current })
  api.nvim_win_call(list.win, function()
    local height = math.min(#list.items, math.floor(api.nvim_win_get_height(0) / 2), 12)
    pcall(vim.cmd, #list.items == 0 and 'lclose' or 'lopen ' .. math.max(height, 1))
  end)
end

return M
