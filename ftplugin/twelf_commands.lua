if vim.fn.has('nvim-0.7') == 1 then
  require('elf.buffer').attach()
  require('elf.holes').attach()
end
