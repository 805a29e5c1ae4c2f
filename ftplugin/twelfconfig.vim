if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal commentstring=%\ %s comments=:%%%,:%%,:% path=.
call elf#buffer#on_undo('setlocal commentstring< comments< path=')

call elf#buffer#map('n', 'gf', 'ElfEditFile', '<Cmd>call elf#entry#open("edit")<CR>')
call elf#buffer#map('n', '<C-W>f', 'ElfSplitFile', '<Cmd>call elf#entry#open("split")<CR>')
