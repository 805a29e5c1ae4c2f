if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

let &l:iskeyword = elf#lexicon#keyword_characters()
" With one `%`, a comment toggle would take `%mode` for a comment and strip it.
setlocal commentstring=%%\ %s comments=b:%%%,:%%,b:%
let b:match_words = '%{:}%'
call elf#buffer#on_undo('setlocal iskeyword< commentstring< comments<')
call elf#buffer#on_undo('unlet! b:match_words b:elf_comment_depths b:elf_theorem_fold')

call elf#bound#attach()
call elf#buffer#on_undo('call elf#bound#detach()')

if get(g:, 'elf_fold', 0) == 2
  setlocal foldmethod=expr foldexpr=elf#theorem#fold(v:lnum)
  call elf#buffer#on_undo('setlocal foldmethod< foldexpr<')
elseif get(g:, 'elf_fold', 0)
  setlocal foldmethod=syntax
  call elf#buffer#on_undo('setlocal foldmethod<')
endif

call elf#buffer#map('nxo', ']]', 'ElfNextDeclaration', '<Cmd>call elf#motion#to_start(1)<CR>')
call elf#buffer#map('nxo', '[[', 'ElfPreviousDeclaration', '<Cmd>call elf#motion#to_start(-1)<CR>')
call elf#buffer#map('nxo', '][', 'ElfNextDeclarationEnd', '<Cmd>call elf#motion#to_end(1)<CR>')
call elf#buffer#map('nxo', '[]', 'ElfPreviousDeclarationEnd', '<Cmd>call elf#motion#to_end(-1)<CR>')
call elf#buffer#map('xo', 'id', 'ElfInnerDeclaration', '<Cmd>call elf#motion#select(0)<CR>', 'elf#motion#has_object()')
call elf#buffer#map('xo', 'ad', 'ElfAroundDeclaration', '<Cmd>call elf#motion#select(1)<CR>', 'elf#motion#has_object()')
call elf#buffer#map('xo', 'it', 'ElfInnerTheorem', '<Cmd>call elf#motion#select_theorem(0)<CR>', 'elf#motion#has_theorem()')
call elf#buffer#map('xo', 'at', 'ElfAroundTheorem', '<Cmd>call elf#motion#select_theorem(1)<CR>', 'elf#motion#has_theorem()')
