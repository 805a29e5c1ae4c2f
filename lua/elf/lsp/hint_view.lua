-- Neovim's client asks for the hints of a whole buffer after each edit. In a long one it gets those around the view,
-- and is told to ask again when the view leaves them.
local api = vim.api
local hints = require('elf.hints')
local M = {}

local MARGIN = 50

---@param params lsp.InlayHintParams
---@param ask_again fun()
---@return lsp.InlayHintParams
function M.narrowed(params, ask_again)
  local buf = vim.uri_to_bufnr(params.textDocument.uri)
  local group = api.nvim_create_augroup('elf.hint_view.' .. buf, {})
  local first, last = hints.lines_in_view(buf, MARGIN)
  local count = api.nvim_buf_line_count(buf)
  local is_whole = params.range.start.line == 0 and params.range['end'].line >= count - 1
  if not is_whole or first == 1 and last >= count then
    return params
  end
  api.nvim_create_autocmd({ 'WinScrolled', 'BufWinEnter' }, {
    group = group,
    callback = function()
      local top, bottom = hints.lines_in_view(buf, 0)
      local is_shown = #vim.fn.win_findbuf(buf) > 0
      if not api.nvim_buf_is_loaded(buf) or is_shown and (top < first or bottom > last) then
        api.nvim_clear_autocmds({ group = group })
        ask_again()
      end
    end,
  })
  local range = { start = { line = first - 1, character = 0 }, ['end'] = { line = last, character = 0 } }
  return { textDocument = params.textDocument, range = range }
end

return M
