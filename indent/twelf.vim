if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal autoindent nosmartindent nolisp indentexpr=elf#indent#of(v:lnum)
setlocal indentkeys=!^F,o,O,0),0],0},0<:>,0=->,0=<-,0==,0%
let b:undo_indent = 'setlocal autoindent< smartindent< lisp< indentexpr< indentkeys< | unlet! b:elf_layout b:elf_habits'
