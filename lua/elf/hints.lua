-- Inlay hints. A buffer with an LSP client leaves them to it. Any other has them drawn here, for the lines in view.
local api = vim.api
local context = require('elf.context')
local host = require('elf.host')
local M = {}

local DELAY_MS = 150
local MARGIN = 50

local marks = api.nvim_create_namespace('elf.hints')
local group = api.nvim_create_augroup('elf.hints', {})
--- The buffers whose hints are drawn here.
local drawn = {}
local timer = vim.loop.new_timer()

local function range_in_view(buf)
  local first, last
  for _, win in ipairs(vim.fn.win_findbuf(buf)) do
    first, last = math.min(first or math.huge, vim.fn.line('w0', win)), math.max(last or 1, vim.fn.line('w$', win))
  end
  return { start = { line = math.max(1, (first or 1) - MARGIN), column = 1 }, ['end'] = { line = (last or 1) + MARGIN, column = 1 } }
end

local function draw_inline(buf, hints)
  for _, hint in ipairs(hints) do
    local text = { { (hint.kind == 'type' and '' or ' ') .. hint.label, 'ElfHint' } }
    api.nvim_buf_set_extmark(buf, marks, hint.position.line - 1, hint.position.column - 1, { virt_text = text, virt_text_pos = 'inline', strict = false })
  end
end

--- Before Neovim 0.10 there is room only after the line, so each hint names what it is about. The types come first.
local function draw_after_lines(buf, hints)
  local lines = {}
  for _, kind in ipairs({ 'type', 'arguments' }) do
    for _, hint in ipairs(hints) do
      if hint.kind == kind then
        lines[hint.position.line] = vim.list_extend(lines[hint.position.line] or {}, { hint.name .. ' ' .. hint.label })
      end
    end
  end
  for line, texts in pairs(lines) do
    api.nvim_buf_set_extmark(buf, marks, line - 1, 0, { virt_text = { { ' ' .. table.concat(texts, ',  '), 'ElfHint' } }, priority = 5000, strict = false })
  end
end

function M.show(answer)
  local buf = answer.source.buf
  if drawn[buf] and context.unchanged(answer.source) then
    local is_inline = vim.fn.has('nvim-0.10') == 1
    vim.cmd('highlight default link ElfHint ' .. (is_inline and 'LspInlayHint' or 'Comment'))
    api.nvim_buf_clear_namespace(buf, marks, 0, -1);
    (is_inline and draw_inline or draw_after_lines)(buf, answer.hints)
  end
end

local function update()
  for buf in pairs(drawn) do
    local win = vim.fn.win_findbuf(buf)[1]
    if not api.nvim_buf_is_valid(buf) then
      drawn[buf] = nil
    elseif win and not context.is_elf(buf) then
      M.toggle({ buf = buf })
    elseif win then
      local invocation = context.capture('hints', { win = win, args = vim.fn.json_encode(range_in_view(buf)) })
      host.ask_later(invocation, vim.schedule_wrap(function(hints)
        M.show({ source = invocation.source, hints = hints })
      end))
    end
  end
end

local function update_soon()
  timer:start(DELAY_MS, 0, vim.schedule_wrap(function()
    assert(require('elf.idle').as_own(update))
  end))
end

--- Returns the range in view if the hints are now on.
function M.toggle(request)
  local buf = request.buf
  local is_on
  if not drawn[buf] and require('elf.lsp').client_of(buf) then
    is_on = not vim.lsp.inlay_hint.is_enabled({ bufnr = buf })
    vim.lsp.inlay_hint.enable(is_on, { bufnr = buf })
  else
    is_on = not drawn[buf]
    drawn[buf] = is_on or nil
    api.nvim_buf_clear_namespace(buf, marks, 0, -1)
    api.nvim_clear_autocmds({ group = group })
    if next(drawn) then
      local events = { 'TextChanged', 'TextChangedI', 'WinScrolled', 'BufWinEnter', 'FileType' }
      api.nvim_create_autocmd(events, { group = group, callback = update_soon })
    end
  end
  return is_on and range_in_view(buf) or nil
end

--- For when a check has read changes, perhaps to another file.
function M.refresh()
  if next(drawn) then
    update_soon()
  end
  if package.loaded['elf.lsp.transport'] then
    require('elf.lsp.transport').refresh_hints()
  end
end

return M
