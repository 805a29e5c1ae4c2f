-- The part of goals.ts that runs inside Neovim.
local folder = vim.env.ELF_BENCH
local request = vim.json.decode(table.concat(vim.fn.readfile(folder .. '/request.json')))

--- The milliseconds that the threads of the host and the server have run, or 0 without Linux's /proc.
---@return number
local function cpu_time()
  local host, total = assert(require('elf.host').pid()), 0
  for _, pid in ipairs(vim.list_extend({ host }, vim.api.nvim_get_proc_children(host))) do
    for _, path in ipairs(vim.fn.glob(('/proc/%d/task/*/schedstat'):format(pid), true, true)) do
      total = total + tonumber(vim.fn.readfile(path)[1]:match('%d+')) / 1e6
    end
  end
  return total
end

--- Returns the milliseconds from `action` until the panel is about the cursor and the text as they then are.
---@param action fun()
---@param event string
---@return { elapsed: number, cpu: number }
local function timed(action, event)
  local used = cpu_time()
  local began = vim.loop.hrtime()
  action()
  -- A script's moves and edits raise no events by themselves.
  vim.cmd('doautocmd <nomodeline> ' .. event)
  assert(vim.wait(120000, require('elf.goal').is_current, 1), 'the panel did not follow')
  local elapsed = (vim.loop.hrtime() - began) / 1e6
  return { elapsed = elapsed, cpu = cpu_time() - used }
end

---@param site { file: string, line: integer, text: string }
---@param typed string?
---@return { elapsed: number, cpu: number }
local function sample(site, typed)
  if vim.api.nvim_buf_get_name(0) ~= site.file then
    timed(function()
      vim.cmd('edit! ' .. vim.fn.fnameescape(site.file))
    end, 'CursorMoved')
    -- The check and the highlighting of a file that has just been opened are not part of a move.
    vim.wait(1000)
  end
  -- A user pauses between two moves.
  vim.wait(typed and 500 or 100)
  local moved = timed(function()
    vim.fn.cursor(site.line, #site.text)
  end, 'CursorMoved')
  if not typed then
    return moved
  end
  local elapsed = timed(function()
    vim.fn.setline(site.line, (site.text:gsub('%.?%s*$', typed .. '%0', 1)))
  end, 'TextChanged')
  vim.fn.setline(site.line, site.text)
  vim.bo.modified = false
  return elapsed
end

---@return table[]
local function measure()
  vim.opt.runtimepath:prepend(request.root)
  vim.cmd('runtime plugin/elf.lua | runtime ftdetect/twelf.vim')
  vim.o.columns, vim.o.lines, vim.o.hidden = 160, 50, false
  vim.cmd('autocmd User ElfDone let g:done = 1')
  vim.cmd('edit ' .. vim.fn.fnameescape(request.series[1].sites[1].file))
  for _, command in ipairs({ 'ElfCheckConfig ' .. vim.fn.fnameescape(request.config), 'ElfGoal' }) do
    vim.g.done = nil
    vim.cmd(command)
    assert(
      vim.wait(120000, function()
        return vim.g.done
      end),
      command .. ' did not end'
    )
  end
  return vim.tbl_map(function(series)
    return {
      label = series.label,
      samples = vim.tbl_map(function(site)
        return sample(site, series.typed)
      end, series.sites),
    }
  end, request.series)
end

local ok, result = pcall(measure)
vim.fn.writefile({ vim.json.encode(ok and { times = result } or { error = result }) }, folder .. '/result.json')
vim.cmd('qall!')
