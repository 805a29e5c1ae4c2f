-- Chooses the commands that apply at the cursor. The text alone decides, so that the menu opens at once.
local api = vim.api
local M = {}

-- stylua: ignore
local COMMANDS = {
  config = { 'ElfCheckConfig', 'ElfConfigure', 'ElfSearch', 'ElfTags' },
  nothing = { 'ElfCheckFile', 'ElfCheckConfig', 'ElfGoal', 'ElfOutline' },
  query = { 'ElfSolve', 'ElfMore', 'ElfDerivation', 'ElfDebug', 'ElfType', 'ElfCheckFile' },
  claim = { 'ElfProve', 'ElfMissingCases', 'ElfRefute', 'ElfGoal', 'ElfDirectives', 'ElfCheckFile' },
  family = { 'ElfDirectives', 'ElfProve', 'ElfRefute', 'ElfRule', 'ElfGoal', 'ElfReferences', 'ElfCheckFile' },
  directive = { 'ElfCheckFile', 'ElfTypeConst', 'ElfReferences' },
  definition = { 'ElfType', 'ElfDerivation', 'ElfReferences', 'ElfRename', 'ElfCheckFile' },
  clause = { 'ElfGoal', 'ElfPremise', 'ElfProve', 'ElfType', 'ElfRule', 'ElfCheckFile' },
  hole = { 'ElfFill', 'ElfPremise', 'ElfProve', 'ElfGoal', 'ElfExpectedType', 'ElfCompletions', 'ElfCheckFile' },
}

local QUERIES = { 'query', 'querytabled', 'fquery', 'solve', 'define' }
local CLAIMS =
  { 'mode', 'worlds', 'total', 'terminates', 'reduces', 'covers', 'unique', 'theorem', 'prove', 'establish' }

--- The declaration at the cursor on one line, without its comments.
---@return string
local function code_at_cursor()
  local range = vim.fn['elf#declaration#at']({ vim.fn.line('.'), vim.fn.col('.') })
  if #range == 0 then
    return ''
  end
  local lines = {}
  for number = range[1][1], range[2][1] do
    lines[#lines + 1] = vim.fn['elf#code#line'](number)
  end
  lines[#lines] = lines[#lines]:sub(1, range[2][2])
  lines[1] = lines[1]:sub(range[1][2])
  return (table.concat(lines, ' '):gsub('^%%trustme%s+', ''))
end

---@param word string
---@return string
local function kind_at_cursor(word)
  if vim.bo.filetype == 'twelfconfig' then
    return 'config'
  end
  local code = code_at_cursor()
  local keyword = code:match('^%%(%a+)')
  if code == '' then
    return 'nothing'
  elseif vim.tbl_contains(QUERIES, keyword) or (not keyword and vim.fn.expand('%:e') == 'quy') then
    return 'query'
  elseif vim.tbl_contains(CLAIMS, keyword) then
    return 'claim'
  elseif keyword and keyword ~= 'abbrev' and keyword ~= 'clause' then
    return 'directive'
  elseif code:find('[%s:}]type%s*%.?%s*$') or code:find(':%s*type%s+<%-') then
    return 'family'
  elseif word == '_' then
    return 'hole'
  end
  return code:find('%s=%s') and 'definition' or 'clause'
end

--- The likeliest comes first. The current window shows an Elf buffer.
---@return string[]
function M.commands()
  local word = vim.fn.expand('<cword>')
  local kind = kind_at_cursor(word)
  local names = {}
  if #vim.diagnostic.get(0, { lnum = api.nvim_win_get_cursor(0)[1] - 1 }) > 0 and kind ~= 'hole' then
    names[#names + 1] = 'ElfGotoError'
  end
  if kind == 'clause' and word:find('^%u') then
    names[#names + 1] = 'ElfSplit'
  end
  return vim.list_extend(names, COMMANDS[kind])
end

return M
