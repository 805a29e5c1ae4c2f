local M = {}

--- Starts the command that has this entry in commands.lua.
function M.run(command, call)
  require('elf.buffer').adopt_open_buffers()
  if command.lua then
    command.lua(call)
    require('elf.host').announce_done()
  else
    call.selects = command.visual and call.range > 0
    require('elf.questions').ask_and_start(command.name, call)
  end
end

return M
