-- The plugin host: a Node job on an RPC channel of its own.
local idle = require('elf.idle')
local message = require('elf.message')
local status = require('elf.status')
local M = {}

M.root = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h:h')
M.launcher = M.root .. '/scripts/launch-host.cjs'

---@type integer?
local channel
local last_id = 0
--- For each command that the host is working on, by id: whether ElfDone is still owed.
---@type table<integer, boolean>
local pending = {}
--- What to do with the answer to each open question, by id.
---@type table<integer, fun(items: any[])|nil>
local listeners = {}
--- A new host gets the preferences that the last one saved here.
local preferences = vim.empty_dict()
local waiting_for_answer = false
--- A host is 'building' only if the launcher has to build. Nil without a host.
---@type 'starting'|'building'|'ready'|nil
local stage
--- Once a host has failed, only the user starts another.
local has_failed = false
--- Whether the user has asked anything of this host. Opening a file is not asking.
local is_asked = false
--- The launcher exits with this status if Node is too old.
local OLD_NODE = 3

---@param event 'greet'|'recover'
local function tell_lsp_client(event)
  local transport = package.loaded['elf.lsp.transport']
  if transport then
    transport[event]()
  end
end

function M.announce_done()
  if vim.fn.exists('#User#ElfDone') == 1 then
    local ok, problem = pcall(vim.api.nvim_command, 'doautocmd <nomodeline> User ElfDone')
    if not ok then
      message.show({ text = 'An ElfDone autocommand failed: ' .. message.reason(problem), level = 'error' })
    end
  end
end

---@param command { id: integer }
function M.done(command)
  local owed = pending[command.id]
  pending[command.id] = nil
  if owed then
    M.announce_done()
  end
end

---@param complaint string?
---@param exit_status integer?
local function on_exit(complaint, exit_status)
  local owed = vim.tbl_keys(pending)
  channel, stage, listeners, has_failed = nil, nil, {}, true
  if vim.v.exiting ~= vim.NIL then
    return
  end
  local is_news = is_asked or exit_status ~= OLD_NODE
  status.activity({ text = '' })
  require('elf.live').clear_all()
  tell_lsp_client('recover')
  local sequel = channel and 'A new one is starting.' or 'The next command starts it again.'
  if is_news then
    message.show({ text = complaint or ('The plugin host stopped. ' .. sequel), level = 'error' })
  end
  table.sort(owed)
  for _, id in ipairs(owed) do
    M.done({ id = id })
  end
end

--- Passes over relative entries of $PATH, through which a project could supply its own `node`.
---@return string?
function M.node()
  local separator = vim.fn.has('win32') == 1 and ';' or ':'
  for _, folder in ipairs(vim.split(vim.env.PATH or '', separator, { plain = true })) do
    local is_absolute = folder:find('^[/\\]') or folder:find('^%a:')
    if is_absolute and vim.fn.executable(folder .. '/node') == 1 then
      return vim.fn.exepath(folder .. '/node')
    end
  end
end

--- The launcher reports on stderr, in lines of `progress: …` and `error: …`.
---@param node string
---@return integer job
local function spawn(node)
  local partial, complaint = '', nil
  return vim.fn.jobstart({ node, M.launcher }, {
    rpc = true,
    -- Not the user's folder, whose files could choose the Node that a version manager runs.
    cwd = M.root,
    on_stderr = function(_, chunks)
      chunks[1] = partial .. chunks[1]
      partial = table.remove(chunks)
      for _, line in ipairs(chunks) do
        complaint = line:match('^error: (.*)') or complaint
        local progress = line:match('^progress: (.*)')
        if progress then
          stage = progress == '' and 'ready' or 'building'
          status.activity({ text = progress, echo = progress ~= '' })
        end
      end
    end,
    on_exit = vim.schedule_wrap(function(_, exit_status)
      on_exit(complaint, exit_status)
    end),
  })
end

---@param payload table
local function notify(payload)
  -- If the host has just died, on_exit settles what is owed.
  pcall(vim.rpcnotify, channel, 'ElfHostReceive', payload)
end

--- Returns whether there is a host.
---@return boolean
function M.start()
  is_asked = true
  if not channel then
    local node = M.node()
    local job = node and spawn(node)
    if not job or job <= 0 then
      vim.schedule(function()
        on_exit('This needs Node 20.5 or later, and there is no "node" on $PATH.')
      end)
      return false
    end
    channel, stage, has_failed = job, 'starting', false
    notify({ type = 'preferences', preferences = preferences })
    tell_lsp_client('greet')
  end
  return true
end

--- Someone with no Node, or an old one, may want only the highlighting and the motions, so neither gets a complaint.
---@return boolean
function M.start_unasked()
  if not channel and not has_failed and M.node() and M.start() then
    is_asked = false
  end
  return channel ~= nil
end

---@param payload table
local function send(payload)
  if M.start() then
    notify(payload)
  end
end

--- For what only a running host cares about.
---@param payload table
function M.tell(payload)
  if channel then
    notify(payload)
  end
end

---@return integer
local function next_id()
  last_id = last_id + 1
  return last_id
end

--- `continues` marks the second half of a command that has already fired ElfDone.
---@param invocation elf.Invocation
---@param continues boolean?
function M.command(invocation, continues)
  invocation.id = next_id()
  pending[invocation.id] = not continues
  send({ type = 'command', invocation = invocation })
end

---@return boolean
function M.is_ready()
  return stage == 'ready'
end

--- For what has to return its answer. After `patience` ms, or at once during a build, it returns nil, and `late` gets the answer.
---@param invocation elf.Invocation
---@param patience integer
---@param late fun(items: any[])|nil
---@return any[]?
function M.ask(invocation, patience, late)
  local id, answer = next_id(), nil
  invocation.id = id
  listeners[id] = function(items)
    answer = items
  end
  send({ type = 'question', invocation = invocation })
  waiting_for_answer = true
  pcall(vim.wait, patience, function()
    return not listeners[id] or stage == 'building'
  end, 2)
  waiting_for_answer = false
  if listeners[id] then
    listeners[id] = late
  end
  return answer
end

--- For what the user has not asked: nothing waits for it, and it starts no host.
---@param invocation elf.Invocation
---@param listener fun(items: any[])
function M.ask_later(invocation, listener)
  if channel then
    invocation.id = next_id()
    listeners[invocation.id] = listener
    notify({ type = 'question', invocation = invocation })
  end
end

---@param reply { id: integer, items: any[] }
function M.answer(reply)
  local listener = listeners[reply.id]
  listeners[reply.id] = nil
  if listener then
    listener(reply.items)
  end
end

---@param latest table
function M.save_preferences(latest)
  preferences = latest
end

--- Nil also for a host that has just died, whose on_exit is yet to run.
---@return integer?
function M.pid()
  if not channel then
    return nil
  end
  local is_running, pid = pcall(vim.fn.jobpid, channel)
  return is_running and pid or nil
end

local SAFE_WHILE_LOCKED = {
  ['host.answer'] = true,
  ['host.save_preferences'] = true,
  ['lsp.transport.receive'] = true,
  ['status.activity'] = true,
}

--- The host's one way in. While Neovim forbids changes to text and windows, it is told to come back.
---@param name string
---@param argument any
---@return { locked?: true, ok?: true, value?: any, failure?: string }
function M.call(name, argument)
  if (waiting_for_answer or idle.is_prompting() or vim.fn.getcmdwintype() ~= '') and not SAFE_WHILE_LOCKED[name] then
    return { locked = true }
  end
  local module, member = name:match('^(.*)%.(.*)$')
  local ok, value = idle.as_own(require('elf.' .. module)[member], argument)
  return ok and { ok = true, value = value } or { failure = message.reason(value) }
end

return M
