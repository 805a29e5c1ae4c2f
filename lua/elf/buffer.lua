-- What an Elf buffer gets when it opens. Nothing here starts a process.
local api = vim.api
local M = {}

local function is_set(value)
  return value ~= nil and value ~= 0 and value ~= false
end

--- Returns the commands that undo it.
local function map_keys(is_signature)
  local undo = {}
  local function map(mode, keys, target, label)
    api.nvim_buf_set_keymap(0, mode, keys, target, { desc = label })
    undo[#undo + 1] = ('silent! execute "%sunmap <buffer> %s"'):format(mode, keys)
  end
  for _, command in ipairs(require('elf.commands')) do
    local plug = '<Plug>(' .. command.name .. ')'
    for _, mode in ipairs(command.visual and { 'n', 'x' } or { 'n' }) do
      local keys = command.key and '<LocalLeader>' .. command.key
      if keys and vim.fn.hasmapto(plug, mode) == 0 and vim.fn.maparg(keys, mode) == '' then
        map(mode, keys, plug, command.label)
      end
    end
  end
  if is_signature then
    map('n', 'K', '<Plug>(ElfType)', 'Type of the subterm')
    map('x', 'K', '<Plug>(ElfType)', 'Type of the selection')
  end
  if vim.fn.maparg('<RightMouse>', 'n') == '' then
    api.nvim_buf_set_keymap(0, 'n', '<RightMouse>', '<LeftMouse><Cmd>ElfMenu<CR>', { noremap = true })
    undo[#undo + 1] = 'silent! execute "nunmap <buffer> <RightMouse>"'
  end
  return undo
end

--- Unless 'fileformats' has "mac", a file with CR line ends opens as one line, where no position would fit.
local function split_at_carriage_returns()
  local text = api.nvim_buf_line_count(0) == 1 and api.nvim_buf_get_lines(0, 0, 1, true)[1] or ''
  if not text:find('\r') or vim.bo.modified or vim.bo.binary or not vim.bo.modifiable then
    return
  end
  local undolevels, readonly = vim.bo.undolevels, vim.bo.readonly
  vim.bo.undolevels, vim.bo.readonly = -1, false
  api.nvim_buf_set_lines(0, 0, -1, true, vim.split((text:gsub('\r$', '')), '\r', { plain = true }))
  vim.bo.fileformat, vim.bo.endofline = 'mac', vim.bo.endofline or vim.endswith(text, '\r')
  vim.bo.undolevels, vim.bo.readonly, vim.bo.modified = undolevels, readonly, false
end

local function attached(buf)
  return vim.b[buf].did_elf_commands ~= nil
end

function M.attach()
  local buf = api.nvim_get_current_buf()
  if attached(buf) then
    return
  end
  local is_signature = vim.bo.filetype ~= 'twelfconfig'
  local undo = { 'unlet! b:did_elf_commands', 'setlocal omnifunc< tags<' }
  vim.b.did_elf_commands = 1
  if is_signature then
    vim.bo.omnifunc = 'elf#omnifunc'
  end
  if not is_set(vim.g.elf_no_mappings) and not is_set(vim.g.no_plugin_maps) then
    vim.list_extend(undo, map_keys(is_signature))
  end
  vim.fn['elf#buffer#on_undo'](table.concat(undo, ' | '))
  split_at_carriage_returns()
  require('elf.status').watch(buf)
  require('elf.tags').apply(buf)
end

local adopted = false

--- Gives buffers that were opened before the plugin was loaded their filetype, once.
function M.adopt_open_buffers()
  if adopted then
    return
  end
  adopted = true
  for _, buf in ipairs(api.nvim_list_bufs()) do
    if api.nvim_buf_is_loaded(buf) and not attached(buf) then
      api.nvim_buf_call(buf, function()
        if vim.bo.filetype == 'twelf' or vim.bo.filetype == 'twelfconfig' then
          vim.bo.filetype = vim.bo.filetype
        elseif vim.bo.buftype == '' and vim.regex([[\v\C\.(elf|quy|thm|cfg)$|^CONFIG]]):match_str(vim.fn.expand('%:t')) then
          vim.fn['elf#detect#apply']()
        end
      end)
    end
  end
end

--- Asks once for all of them, unless `silently`. Returns 'cancelled' if the user gives up the command.
function M.save(request)
  local modified = vim.tbl_filter(function(buf)
    return api.nvim_buf_is_loaded(buf) and vim.bo[buf].modified
  end, request.bufs)
  if #modified > 0 and not request.silently then
    -- A question that arrives among keystrokes would be answered by one of them.
    if require('elf.context').is_typing() then
      return 'declined'
    end
    local choice = vim.fn.confirm(request.question, '&Yes\n&No\n&Cancel', 1, 'Question')
    vim.cmd('redraw')
    if choice ~= 1 then
      return choice == 2 and 'declined' or 'cancelled'
    end
  end
  for _, buf in ipairs(modified) do
    local ok, problem
    api.nvim_buf_call(buf, function()
      ok, problem = pcall(vim.cmd, 'silent update')
    end)
    if not ok then
      error(problem, 0)
    end
  end
  return 'saved'
end

--- Notices files that have changed on disk, so that positions in them fit their buffers.
function M.reread(request)
  for _, buf in ipairs(request.bufs) do
    if api.nvim_buf_is_loaded(buf) and not vim.bo[buf].modified then
      vim.cmd('silent! checktime ' .. buf)
    end
  end
end

local function break_undo(buf)
  api.nvim_buf_call(buf, function()
    vim.cmd('let &l:undolevels = &l:undolevels')
  end)
end

--- One undo step. Returns the new 'changedtick', or nothing if the buffer is no longer at `version`.
function M.replace(edit)
  if not require('elf.context').unchanged(edit.version) then
    return nil
  end
  local buf, from, to = edit.version.buf, edit.range.start, edit.range['end']
  break_undo(buf)
  api.nvim_buf_set_text(buf, from.line - 1, from.column - 1, to.line - 1, to.column - 1, { edit.text })
  break_undo(buf)
  if api.nvim_win_is_valid(edit.win) and api.nvim_win_get_buf(edit.win) == buf then
    api.nvim_win_set_cursor(edit.win, { edit.cursor.line, edit.cursor.column - 1 })
  end
  return api.nvim_buf_get_changedtick(buf)
end

function M.lines(request)
  return api.nvim_buf_get_lines(request.buf, 0, -1, true)
end

return M
