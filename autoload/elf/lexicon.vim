" Patterns for the language's tokens. None depends on 'iskeyword', which the user may change.

" One character of a name.
function! elf#lexicon#letter() abort
  return '[^][:.(){}%"[:space:]]'
endfunction

function! elf#lexicon#name() abort
  return elf#lexicon#letter() . '\+'
endfunction

" The word after `%` in any directive. Any other word there starts one of Elf's comments.
function! elf#lexicon#directives() abort
  return '\%(infix\|prefix\|postfix\|name\|abbrev\|clause\|define\|solve\|query\|querytabled\|fquery\|compile'
        \ . '\|deterministic\|tabled\|keepTable\|use\|mode\|unique\|covers\|block\|worlds\|total\|terminates'
        \ . '\|reduces\|freeze\|thaw\|subord\|theorem\|prove\|establish\|assert\|trustme\|compile\|fquery'
        \ . '\|sig\|struct\|where\|include\|open\)' . elf#lexicon#letter() . '\@!'
endfunction

" The same characters as elf#lexicon#letter(), in the form of 'iskeyword'.
function! elf#lexicon#keyword_characters() abort
  return '33,35-36,38-39,42-45,47-57,59-90,92,94-122,124,126,128-255'
endfunction
