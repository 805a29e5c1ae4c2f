-- Teaches vim.filetype.match our files. Neovim 0.7 and Vim have only the autocommand in twelf.vim.
if vim.fn.has('nvim-0.8') == 0 then
  return
end

local is_asking = false

---@param path string
---@param buffer integer?
---@return string?
local function by_content(path, buffer)
  local filetype = not is_asking and vim.fn['elf#detect#filetype'](buffer == 0 and vim.fn.bufnr() or buffer or -1, path)
    or ''
  return filetype ~= '' and filetype or nil
end

-- Neovim has extension rules for *.cfg and *.thm, which only a pattern can precede. That would precede the user's
-- rules too, so this asks what the answer would be without us, and overrules only Neovim's own guess.
---@param path string
---@param buffer integer?
---@return string?
local function unless_claimed(path, buffer)
  local filetype = by_content(path, buffer)
  if not filetype then
    return nil
  end
  is_asking = true
  local query = { filename = path, buf = buffer ~= -1 and buffer or nil, contents = { '' } }
  local ok, other = pcall(vim.filetype.match, query)
  is_asking = false
  return vim.fn['elf#detect#is_guess'](ok and other or '') == 1 and filetype or nil
end

-- A pattern is also the key of its rule. The empty capture keeps ours from replacing a user's that is spelled alike.
---@param filetype table
---@return table
local function register(filetype)
  local after_extensions = { by_content, { priority = -1 } }
  filetype.add({
    pattern = {
      ['.*%.elf()'] = after_extensions,
      ['.*%.quy()'] = after_extensions,
      ['.*%.thm()'] = unless_claimed,
      ['.*%.cfg()'] = unless_claimed,
      ['CONFIG.*()'] = unless_claimed,
    },
  })
  return filetype
end

-- Loading vim.filetype takes longer than all of this plugin's start-up, so the rules wait until someone needs it.
local load = not package.loaded['vim.filetype'] and package.preload['vim.filetype']
if load then
  package.preload['vim.filetype'] = function(...)
    return register(load(...))
  end
else
  register(vim.filetype)
end
