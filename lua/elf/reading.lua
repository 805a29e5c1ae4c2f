-- Keeps a buffer's text the same as the one that the server reads from its file.
local api = vim.api
local M = {}

--- ASCII's own replacement character. Like a stray byte, it takes one column.
local SUBSTITUTE = '\26'

--- Neovim reads a whole file as Latin-1 for one stray byte, which garbles each character that is in UTF-8.
---@return boolean
local function is_garbled_utf8()
  if vim.bo.fileencoding ~= 'latin1' or vim.v.cmdarg:find('++enc', 1, true) then
    return false
  end
  local text = table.concat(api.nvim_buf_get_lines(0, 0, -1, true), '\n')
  return (text:find('\195[\130-\159]\194') or text:find('\195[\160-\180]\194.\194')) ~= nil
end

--- :read, unlike :edit, is safe while the file is opening.
---@param options string
local function read_again(options)
  local undolevels, readonly, modifiable = vim.bo.undolevels, vim.bo.readonly, vim.bo.modifiable
  local garbled = api.nvim_buf_line_count(0)
  vim.bo.undolevels, vim.bo.readonly, vim.bo.modifiable = -1, false, true
  for _, step in ipairs({ '$read ++edit ' .. options, ('1,%ddelete _'):format(garbled) }) do
    vim.cmd('silent noautocmd keepalt keepjumps lockmarks ' .. step)
  end
  vim.bo.undolevels, vim.bo.readonly, vim.bo.modifiable, vim.bo.modified = undolevels, readonly, modifiable, false
end

--- Reads the current buffer's file again if Neovim's defaults have misread its CR line ends or its UTF-8.
function M.mend()
  if vim.bo.binary or vim.v.cmdarg:find('++bad=keep', 1, true) then
    vim.b.elf_stray_bytes = true
  elseif not vim.bo.modified and vim.fn.filereadable(api.nvim_buf_get_name(0)) == 1 then
    local options = {}
    if api.nvim_buf_line_count(0) == 1 and api.nvim_buf_get_lines(0, 0, 1, true)[1]:find('\r') then
      -- After a last line that ends in LF, an added CR would make the others cease to end lines.
      options[1], vim.bo.fixendofline = '++ff=mac', false
    end
    if is_garbled_utf8() then
      options[#options + 1], vim.b.elf_stray_bytes = '++enc=utf-8 ++bad=keep', true
    end
    if #options > 0 then
      read_again(table.concat(options, ' '))
    end
  end
end

--- The first bytes of the characters of each length in UTF-8.
local OPENINGS = {
  ['^[\194-\223]'] = 2,
  ['^\224[\160-\191]'] = 3,
  ['^[\225-\236\238\239]'] = 3,
  ['^\237[\128-\159]'] = 3,
  ['^\240[\144-\191]'] = 4,
  ['^[\241-\243]'] = 4,
  ['^\244[\128-\143]'] = 4,
}

--- Returns text of the buffer as valid UTF-8 with the same columns, which is all that can be sent to the host.
---@param buf integer
---@param text string
---@return string
function M.as_utf8(buf, text)
  if not vim.b[buf].elf_stray_bytes then
    return text
  end
  return (
    text:gsub('[\128-\255][\128-\191]*', function(bytes)
      for opening, length in pairs(OPENINGS) do
        if #bytes >= length and bytes:find(opening) then
          return bytes:sub(1, length) .. SUBSTITUTE:rep(#bytes - length)
        end
      end
      return SUBSTITUTE:rep(#bytes)
    end)
  )
end

--- Blanks out each character that two readings of a stray byte may differ in, and keeps its place in UTF-16.
---@param line string
---@return string
local function outline_of(line)
  return (line:gsub('[\194-\239][\128-\191]+', SUBSTITUTE):gsub('[\r\26]+$', ''))
end

--- Whether a place in one of the server's lines, which go by their numbers, is the same place in the buffer.
---@param buf integer
---@param lines table<string, string>
---@return boolean
function M.has_lines(buf, lines)
  for number, line in pairs(lines) do
    local row = tonumber(number, 10)
    local own = api.nvim_buf_get_lines(buf, row - 1, row, false)[1] or ''
    if outline_of(M.as_utf8(buf, own)) ~= outline_of(line) then
      return false
    end
  end
  return true
end

return M
