local M = {}

--- Starts a command. The host does its work, except for the menu, which has to open at the click.
function M.run(name, call)
  require('elf.buffer').adopt_open_buffers()
  if name == 'ElfMenu' then
    require('elf.menu').open()
    require('elf.host').announce_done()
  else
    require('elf.questions').ask_and_start(name, call)
  end
end

return M
