local M = {}

---@param command elf.Command
---@param call elf.Call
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
