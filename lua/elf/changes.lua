-- Notices each change to the text of an Elf file, outdates what was said of the old text, and tells the host.
local api = vim.api
local context = require('elf.context')
local M = {}

--- Shorter than the gap between most keystrokes, and long enough to gather the edits of one command.
local DELAY_MS = 60

--- Counts the changes. A result that was computed at an earlier count is dropped.
M.revision = 0

--- The real path of each watched buffer.
---@type table<integer, string>
local files = {}
--- The changed files that the host has yet to hear of, the latest last.
---@type string[]
local untold = {}
--- The stamp that each file had when Neovim last wrote it.
---@type table<string, table>
local written = {}
--- Files that changed on disk while a buffer held them.
---@type table<string, boolean>
local diverged = {}
---@type uv.uv_timer_t
local timer

---@return string[]
function M.take_untold()
  local changed = untold
  untold = {}
  return changed
end

local function tell_host()
  if #untold > 0 then
    require('elf.host').tell({ type = 'changes', files = M.take_untold() })
  end
end

---@param file string
local function note(file)
  M.revision = M.revision + 1
  require('elf.status').outdate(file)
  if untold[#untold] ~= file then
    untold[#untold + 1] = file
  end
  timer = timer or vim.loop.new_timer()
  timer:start(DELAY_MS, 0, vim.schedule_wrap(tell_host))
end

---@param file string
---@return table?
local function stamp_of(file)
  local stat = vim.loop.fs_stat(file)
  return stat and { stat.ino, stat.size, stat.mtime }
end

--- The watched buffers, each with its real path.
---@return fun(files: table<integer, string>, buf?: integer): integer, string
---@return table<integer, string>
function M.watched()
  return pairs(files)
end

--- The file's text is the disk's again.
---@param buf integer
local function release(buf)
  local file = files[buf]
  -- To read an option, Neovim 0.9 and 0.10 enter the buffer, and fail with E315 since its lines are gone.
  if vim.fn.getbufinfo(buf)[1].changed == 1 or diverged[file] then
    note(file)
  end
  diverged[file] = nil
end

--- Returns whether the buffer's name now leads to another file.
---@param buf integer
---@return boolean
local function refile(buf)
  local old, new = files[buf], context.identity_of(buf)
  if not old or old == new then
    return false
  end
  files[buf] = new
  note(old)
  note(new)
  require('elf.live').clear(buf)
  require('elf.opening').start(buf, true)
  return true
end

---@param buf integer
local function follow_name(buf)
  local group = api.nvim_create_augroup('elf_changes', { clear = false })
  api.nvim_clear_autocmds({ group = group, buffer = buf })
  local function on(event, callback)
    api.nvim_create_autocmd(event, { group = group, buffer = buf, callback = callback })
  end
  on({ 'BufFilePost', 'BufWritePost' }, function()
    refile(buf)
  end)
  on('BufWritePost', function()
    if files[buf] and not vim.bo[buf].modified then
      written[files[buf]], diverged[files[buf]] = stamp_of(files[buf]), nil
    end
  end)
end

--- Returns whether the buffer is newly loaded.
---@param buf integer
---@return boolean
function M.watch(buf)
  if files[buf] then
    return false
  end
  files[buf] = context.identity_of(buf)
  local function edited()
    note(files[buf])
  end
  api.nvim_buf_attach(buf, false, {
    on_lines = edited,
    on_reload = edited,
    on_detach = function()
      release(buf)
      files[buf] = nil
    end,
  })
  follow_name(buf)
  return true
end

--- From the host, which sees Neovim's own writes too.
---@param update { files: string[] }
function M.on_disk(update)
  for _, file in ipairs(update.files) do
    if not (written[file] and vim.deep_equal(written[file], stamp_of(file))) then
      note(file)
      for buf, held in pairs(files) do
        diverged[file] = diverged[file] or held == file
        -- Any other buffer would bring up a question that the user has not asked for.
        if held == file and not vim.bo[buf].modified and stamp_of(file) then
          require('elf.buffer').reread_unasked(buf)
        end
      end
    end
  end
end

--- From the host: a link or a configuration has changed which of these files are checked together.
---@param update { files: string[] }
function M.regrouped(update)
  vim.tbl_map(note, update.files)
  for buf in pairs(files) do
    if refile(buf) then
      diverged[files[buf]] = true
      if not vim.bo[buf].modified and stamp_of(files[buf]) then
        require('elf.buffer').reread_unasked(buf)
      end
    end
  end
end

return M
