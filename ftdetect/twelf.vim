" This runs at every start-up, so the work waits in autoload/elf/.
autocmd BufNewFile,BufRead *.elf,*.quy,*.thm,*.cfg,CONFIG* call elf#detect#apply()

" A plugin manager that loads by filetype reads this file before the rest is on 'runtimepath'.
let s:autoload = expand('<sfile>:p:h:h') . '/autoload/elf/'
autocmd FuncUndefined elf#detect#*,elf#lexicon#*,elf#manager#*
      \ execute 'source' fnameescape(s:autoload . split(expand('<afile>'), '#')[1] . '.vim')

if has('nvim-0.7')
  autocmd FileType twelf,twelfconfig ++nested if !exists('g:loaded_elf') | call elf#manager#load() | endif
endif
