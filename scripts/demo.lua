-- The vimrc of `npm start`: this plugin, and none of the user's.
---@param folder string
---@return boolean
local function is_users(folder)
  return vim.startswith(folder, vim.fn.stdpath('config')) or vim.startswith(folder, vim.fn.stdpath('data'))
end
local folders = vim.tbl_filter(function(folder)
  return not is_users(folder)
end, vim.opt.runtimepath:get())
vim.o.runtimepath = vim.fn.escape(vim.fn.getcwd(), ',') .. ',' .. table.concat(folders, ',')
vim.o.packpath = vim.env.VIMRUNTIME
vim.o.mouse = 'a'
vim.diagnostic.config({ virtual_text = true })
vim.o.statusline = '%<%f %m%=%{elf#statusline()}  %l:%c'

---@param lines string[]
local function print_lines(lines)
  io.write(table.concat(lines, '\n'), '\n')
end

---@param command string
local function run(command)
  local done = false
  vim.api.nvim_create_autocmd('User', {
    pattern = 'ElfDone',
    once = true,
    callback = function()
      done = true
    end,
  })
  vim.cmd('messages clear')
  vim.cmd(command)
  assert(
    vim.wait(120000, function()
      return done
    end),
    command .. ' did not finish'
  )
  print_lines({ ':' .. command, vim.trim(vim.fn.execute('messages')) })
  assert(#vim.fn.getqflist() == 0, 'the example has errors')
end

local function run_headless()
  run('ElfCheckConfig')
  run('ElfSolve 3')
  assert(vim.fn.bufexists('elf://answers') == 1, 'there are no answers')
  print_lines(vim.api.nvim_buf_get_lines(vim.fn.bufnr('elf://answers'), 0, -1, true))
end

vim.api.nvim_create_autocmd('VimEnter', {
  callback = vim.schedule_wrap(function()
    vim.fn.search('^%query', 'c')
    if #vim.api.nvim_list_uis() > 0 then
      vim.api.nvim_echo({ { 'Try :ElfCheckConfig, :ElfSolve 3, K on a term, or :help elf-tour' } }, false, {})
      return
    end
    local ok, problem = pcall(run_headless)
    if not ok then
      print_lines({ require('elf.message').reason(problem) })
    end
    vim.cmd(ok and 'qall!' or 'cquit')
  end),
})
