" :make runs this plugin's own `elf check`.
if exists('current_compiler')
  finish
endif
let current_compiler = 'elf'

if exists(':CompilerSet') != 2
  command -nargs=* CompilerSet setlocal <args>
endif

" Node is named, since not every system reads a shebang, and not every download keeps a file executable.
let s:program = 'node ' . shellescape(expand('<sfile>:p:h:h') . '/bin/elf')
if !has('win32')
  " An empty pair of quotes keeps :set and :make from expanding $NAME, $*, ~ and <cword> in the path.
  let s:program = substitute(s:program, '[$<]\zs\|\ze\~', "''", 'g')
endif
execute 'CompilerSet makeprg=' . escape(escape(s:program, '%#|') . ' check', ' \|"' . "\t")

CompilerSet errorformat=%C\ %\\+%m
CompilerSet errorformat+=%E%f:%l.%c-%e.%k\ Error:\ %m,%W%f:%l.%c-%e.%k\ Warning:\ %m
