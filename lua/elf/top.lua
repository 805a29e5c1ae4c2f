-- The terminals that run `elf top`, one for each configuration.
local api = vim.api
local idle = require('elf.idle')
local window = require('elf.window')
local M = {}

---@alias elf.Terminal { buf: integer, job: integer }

---@type table<string, elf.Terminal>
local terminals = {}

---@param key string
---@return elf.Terminal?
local function running(key)
  local terminal = terminals[key]
  return terminal and api.nvim_buf_is_loaded(terminal.buf) and vim.fn.jobwait({ terminal.job }, 0)[1] == -1 and terminal
    or nil
end

---@param top elf.Top
---@return elf.Terminal
local function start(top)
  local buf = api.nvim_create_buf(false, false)
  local job
  local options = {
    cwd = top.cwd,
    on_exit = function(_, code)
      if code == 0 and api.nvim_buf_is_valid(buf) then
        pcall(api.nvim_buf_delete, buf, { force = true })
      end
    end,
  }
  if idle.is_between_commands() then
    assert(window.split(buf), 'There is no room for another window.')
  end
  api.nvim_buf_call(buf, function()
    if vim.fn.has('nvim-0.11') == 1 then
      job = vim.fn.jobstart(top.command, vim.tbl_extend('error', options, { term = true }))
    else
      job = vim.fn.termopen(top.command, options) ---@diagnostic disable-line: deprecated
    end
  end)
  vim.bo[buf].bufhidden = 'hide'
  window.map(buf, '<CR>', '<Cmd>ElfGotoError<CR>')
  return { buf = buf, job = job }
end

--- Shows the terminal, started if need be. Enters it if the user has been idle since `enterFrom`.
---@param top elf.Top
function M.open(top)
  terminals[top.key] = running(top.key) or start(top)
  local buf = terminals[top.key].buf
  idle.between_commands('top', function()
    local win = api.nvim_buf_is_loaded(buf) and window.split(buf)
    -- A terminal follows its output only while the cursor is on its last line.
    if win and win ~= api.nvim_get_current_win() then
      api.nvim_win_set_cursor(win, { api.nvim_buf_line_count(buf), 0 })
    end
  end)
  local shown = window.showing(buf)
  if top.enterFrom and shown then
    idle.take_over(top.enterFrom, function()
      api.nvim_set_current_win(shown)
      vim.cmd('startinsert')
    end)
  end
end

---@param top { key: string }
---@return boolean
function M.has_prompted(top)
  local terminal = assert(running(top.key), 'The top level has ended.')
  return table.concat(api.nvim_buf_get_lines(terminal.buf, 0, -1, true)) ~= ''
end

---@param input { key: string, text: string }
function M.send(input)
  api.nvim_chan_send(assert(running(input.key), 'The top level has ended.').job, input.text)
end

return M
