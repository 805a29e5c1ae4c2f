-- What an Elf buffer gets when it opens. What starts a process is in opening.lua.
local api = vim.api
local M = {}

---@param value any
---@return boolean
local function is_set(value)
  return value ~= nil and value ~= 0 and value ~= false
end

---@return boolean
local function wants_keys()
  return not is_set(vim.g.elf_no_mappings) and not is_set(vim.g.no_plugin_maps)
end

--- Returns the commands that undo it.
---@param is_signature boolean
---@return string[]
local function map_keys(is_signature)
  local undo = {}
  local function map(mode, keys, target, options)
    api.nvim_buf_set_keymap(0, mode, keys, target, options)
    undo[#undo + 1] = ('silent! execute "%sunmap <buffer> %s"'):format(mode, keys)
  end
  local function map_if_free(mode, keys, target, options)
    if vim.fn.maparg(keys, mode) == '' then
      map(mode, keys, target, options)
    end
  end
  for _, command in ipairs(require('elf.commands')) do
    local plug = '<Plug>(' .. command.name .. ')'
    for _, mode in ipairs(command.visual and { 'n', 'x' } or { 'n' }) do
      if command.key and vim.fn.hasmapto(plug, mode) == 0 then
        map_if_free(mode, '<LocalLeader>' .. command.key, plug, { desc = command.label })
      end
    end
  end
  map_if_free('n', '<RightMouse>', '<LeftMouse><Cmd>ElfMenu<CR>', { noremap = true })
  if is_signature then
    map('n', 'K', '<Plug>(ElfType)', { desc = 'Type of the subterm' })
    map('x', 'K', '<Plug>(ElfType)', { desc = 'Type of the selection' })
    for number, keys in ipairs(require('elf.tags').KEYS) do
      local target = ([[luaeval("require('elf.definition').keys(_A)", %d)]]):format(number)
      map_if_free('n', keys, target, { noremap = true, expr = true })
    end
  end
  return undo
end

--- Gives a pane the commands' keys. From there a command acts on the Elf window beside it.
---@param buf integer
function M.map_pane(buf)
  if wants_keys() then
    api.nvim_buf_call(buf, function()
      map_keys(false)
    end)
  end
end

---@param buf integer
---@return boolean
local function attached(buf)
  return vim.b[buf].did_elf_commands ~= nil
end

function M.attach()
  local buf = api.nvim_get_current_buf()
  if attached(buf) then
    return
  end
  local is_signature = vim.bo.filetype ~= 'twelfconfig'
  local undo = {
    'unlet! b:did_elf_commands',
    'setlocal omnifunc< tagfunc< tags<',
    ([[call luaeval("require('elf.lsp').detach(_A)", %d)]]):format(buf),
  }
  vim.b.did_elf_commands = 1
  if is_signature then
    vim.bo.omnifunc, vim.bo.tagfunc = 'elf#omnifunc', 'elf#tagfunc'
    require('elf.name_highlights').attach(buf)
  end
  if wants_keys() then
    vim.list_extend(undo, map_keys(is_signature))
  end
  vim.fn['elf#buffer#on_undo'](table.concat(undo, ' | '))
  require('elf.reading').mend()
  require('elf.opening').start(buf, require('elf.changes').watch(buf))
  require('elf.live').show(buf)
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
        elseif
          vim.bo.buftype == '' and vim.regex([[\v\C\.(elf|quy|thm|cfg)$|^CONFIG]]):match_str(vim.fn.expand('%:t'))
        then
          vim.fn['elf#detect#apply']()
        end
      end)
    end
  end
end

---@param buf integer
local function check_time(buf)
  if api.nvim_buf_is_loaded(buf) and not vim.bo[buf].modified then
    vim.cmd('silent! checktime ' .. buf)
  end
end

--- Reads a file that has changed on disk again, but only where Neovim would do it without a question.
---@param buf integer
function M.reread_unasked(buf)
  require('elf.idle').between_commands('reread ' .. buf, function()
    if
      api.nvim_buf_is_loaded(buf)
      and api.nvim_buf_call(buf, function()
        return api.nvim_eval('&autoread') == 1
      end)
    then
      check_time(buf)
    end
  end)
end

--- Notices files that have changed on disk, so that positions in them fit their buffers. Neovim may ask about one.
---@param request { bufs: integer[], place: elf.Place }
function M.reread(request)
  local is_done = require('elf.idle').take_over(request.place, function()
    vim.tbl_map(check_time, request.bufs)
  end)
  vim.tbl_map(M.reread_unasked, is_done and {} or request.bufs)
end

---@param request { buf: integer }
---@return string[]
function M.lines(request)
  return api.nvim_buf_get_lines(request.buf, 0, -1, true)
end

return M
