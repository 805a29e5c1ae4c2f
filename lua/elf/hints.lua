-- Inlay hints. A buffer with an LSP client leaves them to it. Any other has them drawn here, for the lines in view.
local api = vim.api
local context = require('elf.context')
local host = require('elf.host')
local M = {}

local DELAY_MS = 150
local MARGIN = 50
local IS_INLINE = vim.fn.has('nvim-0.10') == 1

local marks = api.nvim_create_namespace('elf.hints')
local group = api.nvim_create_augroup('elf.hints', {})
--- The buffers whose hints are drawn here.
---@type table<integer, true?>
local drawn = {}
local timer = assert(vim.loop.new_timer())

--- Returns the first and the last line that a window shows of the buffer, with `margin` more on each side.
---@param buf integer
---@param margin integer
---@return integer first
---@return integer last
function M.lines_in_view(buf, margin)
  local first, last
  for _, win in ipairs(vim.fn.win_findbuf(buf)) do
    first, last = math.min(first or math.huge, vim.fn.line('w0', win)), math.max(last or 1, vim.fn.line('w$', win))
  end
  return math.max(1, (first or 1) - margin), (last or 1) + margin
end

---@param buf integer
---@return { range: elf.Range, isInline: boolean }
local function wanted_for(buf)
  local from, to = M.lines_in_view(buf, MARGIN)
  return { range = { start = { line = from, column = 1 }, ['end'] = { line = to, column = 1 } }, isInline = IS_INLINE }
end

---@param answer { source: elf.Version, hints: { line: integer, column: integer, text: string }[] }
function M.show(answer)
  local buf = answer.source.buf
  if not (drawn[buf] and context.unchanged(answer.source)) then
    return
  end
  vim.cmd('highlight default link ElfHint ' .. (IS_INLINE and 'LspInlayHint' or 'Comment'))
  api.nvim_buf_clear_namespace(buf, marks, 0, -1)
  for _, hint in ipairs(answer.hints) do
    api.nvim_buf_set_extmark(buf, marks, hint.line - 1, hint.column - 1, {
      virt_text = { { hint.text, 'ElfHint' } },
      virt_text_pos = IS_INLINE and 'inline' or 'eol',
      priority = not IS_INLINE and 5000 or nil,
      strict = false,
    })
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
      local invocation = context.capture('hints', { win = win, args = vim.fn.json_encode(wanted_for(buf)) })
      host.ask_later(
        invocation,
        vim.schedule_wrap(function(hints)
          M.show({ source = invocation.source, hints = hints })
        end)
      )
    end
  end
end

local function update_soon()
  timer:start(
    DELAY_MS,
    0,
    vim.schedule_wrap(function()
      assert(require('elf.idle').as_own(update))
    end)
  )
end

--- Returns nil if the hints are now off.
---@param request { buf: integer }
---@return { range: elf.Range, isInline: boolean }?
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
  return is_on and wanted_for(buf) or nil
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
