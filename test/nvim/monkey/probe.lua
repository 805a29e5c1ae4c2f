-- Reports the state of the monkey's Neovims, and holds back the host's calls until the monkey lets them in.
local api = vim.api
-- selene: allow(unscoped_variables)
Probe = { allowed = 0, pending = {}, running = 0, written = {} }

local function is_file(buf)
  return vim.bo[buf].buftype == '' and api.nvim_buf_get_name(buf):find('%.elf$') ~= nil
end

local function counting(action)
  return function(...)
    Probe.running = Probe.running + 1
    local result = action(...)
    Probe.running = Probe.running - 1
    return result
  end
end

function Probe.install()
  local elf, host = require('elf'), require('elf.host')
  local call, command = counting(host.call), host.command
  elf.run, host.ask = counting(elf.run), counting(host.ask)
  -- A register that was never set cannot be copied to the other Neovim.
  vim.fn.setreg('"', 'z')
  function host.command(invocation, continues)
    command(invocation, continues)
    Probe.pending[invocation.id] = true
  end
  function host.call(name, argument)
    -- A command that waits for an answer has not returned, so that answer is not late.
    if name ~= 'host.answer' then
      if Probe.allowed == 0 then
        return { locked = true }
      end
      Probe.allowed = Probe.allowed - 1
    end
    local reply = call(name, argument)
    if name == 'host.done' and not reply.locked then
      Probe.pending[argument.id] = nil
    end
    return reply
  end
  api.nvim_create_autocmd('BufWritePost', {
    callback = function(event)
      table.insert(Probe.written, event.file)
    end,
  })
end

--- Once all has arrived, the goal panel must be about the text and the cursor as they are.
local function is_panel_behind()
  local is_following = require('elf.goal.panel').window() and api.nvim_get_mode().mode:find('^[niRvV]$')
  return is_following and require('elf.context').source_window() and not require('elf.goal').is_current()
end

function Probe.progress()
  local is_locked = vim.fn.getcmdwintype() ~= '' and Probe.allowed < 0
  return {
    mode = api.nvim_get_mode().mode,
    isRunning = Probe.running > 0,
    isDelivered = Probe.allowed == 0
      or is_locked
      or next(Probe.pending) == nil and not (Probe.allowed < 0 and is_panel_behind()),
  }
end

--- What an editing command depends on, and what it changes.
function Probe.editing()
  local view = vim.fn.winsaveview()
  return {
    lines = api.nvim_buf_get_lines(0, 0, -1, true),
    cursor = { lnum = view.lnum, col = view.col, curswant = view.curswant },
    iskeyword = vim.bo.iskeyword,
    register = { vim.fn.getreg('"'), vim.fn.getregtype('"') },
    mode = api.nvim_get_mode().mode,
  }
end

function Probe.copy(state)
  api.nvim_buf_set_lines(0, 0, -1, true, state.lines)
  vim.fn.winrestview(state.cursor)
  vim.bo.iskeyword = state.iskeyword
  vim.fn.setreg('"', state.register[1], state.register[2])
  vim.fn.setreg('a', '')
end

local function users_list(list)
  return list.title:find('vimgrep') and list or false
end

--- What no late result may change. The text of a pane is ours, and the cursor in it has to follow that.
function Probe.owned()
  local texts = {}
  for _, buf in ipairs(api.nvim_list_bufs()) do
    if is_file(buf) and (vim.bo[buf].modified or vim.bo[buf].buflisted and api.nvim_buf_is_loaded(buf)) then
      texts[tostring(buf)] = api.nvim_buf_get_changedtick(buf)
    end
  end
  return {
    win = api.nvim_get_current_win(),
    buf = api.nvim_get_current_buf(),
    mode = api.nvim_get_mode().mode,
    selection = is_file(0) and { vim.fn.getpos('v'), vim.fn.getpos('.') },
    texts = texts,
    quickfix = users_list(vim.fn.getqflist({ id = 0, idx = 0, size = 0, title = 0, winid = 0 })),
    locations = users_list(vim.fn.getloclist(0, { id = 0, idx = 0, size = 0, title = 0 })),
  }
end

local function has_plain_keys()
  return is_file(0) and api.nvim_win_get_config(0).relative == '' and vim.fn.maparg('q', 'n') == ''
end

--- Goes to a window of the user's own on a file, unless the cursor is in one, and then to `text`.
function Probe.go_to_file(text)
  for _, win in ipairs(api.nvim_tabpage_list_wins(0)) do
    if not has_plain_keys() and is_file(api.nvim_win_get_buf(win)) then
      api.nvim_set_current_win(win)
    end
  end
  if not has_plain_keys() then
    vim.cmd('silent tabedit plus.elf')
  end
  if text then
    vim.fn.search('\\V' .. text, 'cw')
  end
  vim.fn.setreg('a', '')
end

--- Returns whether the goal panel shows `text`, and if so goes there.
function Probe.go_to_panel(text)
  local win = require('elf.goal.panel').window()
  for number, line in ipairs(win and api.nvim_buf_get_lines(api.nvim_win_get_buf(win), 0, -1, true) or {}) do
    local column = line:find(text, 1, true)
    if column then
      api.nvim_set_current_win(win)
      vim.fn.cursor(number, column)
      return true
    end
  end
  return false
end

--- The files written, and the errors shown, since the last call.
function Probe.take_events()
  local messages = vim.split(vim.fn.execute('messages'), '\n')
  local errors = vim.tbl_filter(function(line)
    return line:find('E%d+:') or line:find('%.lua') or line:find('Internal') or line:find('stopped')
  end, messages)
  local written = Probe.written
  Probe.written = {}
  vim.cmd('messages clear')
  return { written = written, errors = errors }
end

function Probe.reset()
  vim.cmd('silent tabnew | silent tabonly!')
  for _, buf in ipairs(api.nvim_list_bufs()) do
    if buf ~= api.nvim_get_current_buf() and api.nvim_buf_is_valid(buf) then
      api.nvim_buf_delete(buf, { force = true })
    end
  end
  vim.fn.setqflist({}, 'f')
end
