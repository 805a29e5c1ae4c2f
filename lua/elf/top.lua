-- The terminals that run `elf top`, one for each configuration.
local api = vim.api
local context = require('elf.context')
local window = require('elf.window')
local M = {}

local terminals = {}

local function running(key)
  local terminal = terminals[key]
  return terminal and api.nvim_buf_is_loaded(terminal.buf) and vim.fn.jobwait({ terminal.job }, 0)[1] == -1 and terminal
end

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
  api.nvim_win_call(assert(window.split(buf), 'There is no room for another window.'), function()
    if vim.fn.has('nvim-0.11') == 1 then
      job = vim.fn.jobstart(top.command, vim.tbl_extend('error', options, { term = true }))
    else
      job = vim.fn.termopen(top.command, options)
    end
  end)
  vim.bo[buf].bufhidden = 'hide'
  window.map(buf, '<CR>', '<Cmd>ElfGotoError<CR>')
  return { buf = buf, job = job }
end

--- Shows the terminal, started if need be. Enters it if the user is still at `enterFrom`.
function M.open(top)
  terminals[top.key] = running(top.key) or start(top)
  local buf = terminals[top.key].buf
  local win = window.split(buf)
  if win then
    -- A terminal follows its output only while the cursor is on its last line.
    api.nvim_win_set_cursor(win, { api.nvim_buf_line_count(buf), 0 })
    if top.enterFrom and context.still_at(top.enterFrom) then
      api.nvim_set_current_win(win)
      vim.cmd('startinsert')
    end
  end
end

function M.has_prompted(top)
  local terminal = assert(running(top.key), 'The top level has ended.')
  return table.concat(api.nvim_buf_get_lines(terminal.buf, 0, -1, true)) ~= ''
end

function M.send(input)
  api.nvim_chan_send(assert(running(input.key), 'The top level has ended.').job, input.text)
end

return M
