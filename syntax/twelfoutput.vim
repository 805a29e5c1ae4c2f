" What the plugin shows: answers, the server's buffer and floating windows.
if exists('b:current_syntax')
  finish
endif
let s:cpoptions = &cpoptions
set cpoptions&vim

syntax case match
syntax spell notoplevel
" Every item ends with its line, so a cut-off term or a stray `%{` in a message spoils nothing below.
syntax sync maxlines=1

function! s:match(group, pattern, ...) abort
  execute 'syntax match' a:group '/\%#=1' . a:pattern . '/' join(a:000)
endfunction

let s:name = elf#lexicon#name()
let s:boundary = elf#lexicon#letter() . '\@!'

" Whole names first, so that the later items, which win ties, start only where a token does.
call s:match('twelfoutputName', s:name)
call s:match('twelfoutputVariable', '[A-Z_]' . elf#lexicon#letter() . '*')
call s:match('twelfoutputHole', '_' . s:boundary)
call s:match('twelfoutputType', 'type' . s:boundary)
call s:match('twelfoutputOperator', '\%(->\|<-\|=\)' . s:boundary . '\|:')
call s:match('twelfoutputBinder', '[[{]', 'nextgroup=twelfoutputBoundVariable')
call s:match('twelfoutputBinder', '[]}]')
call s:match('twelfoutputBoundVariable', s:name, 'contained')
call s:match('twelfoutputString', '"[^"]*"')
call s:match('twelfoutputDeclaredName', '^[A-Z_]\@!' . s:name . '\ze :\%( \|$\)')
call s:match('twelfoutputComment', '%\%([%[:space:]].*\)\=$')
call s:match('twelfoutputDirective', '%' . elf#lexicon#directives())
call s:match('twelfoutputShadowed', '%' . s:name . '%')

call s:match('twelfoutputPrompt', '^?-\%( \|$\)\@=')
call s:match('twelfoutputCommand', '^> :.*')
call s:match('twelfoutputProgress', '^Solving\.\.\.$')
call s:match('twelfoutputHeading', '^-\{4,} .* -\{4,}$')
call s:match('twelfoutputSuccess', '^\%(yes\|solved\|Empty Substitution\)\.\=$\|^OK: .*\|^%% OK %%$')
call s:match('twelfoutputFailure', '^no$\|^\d\+ errors\=[:,] .*\|^%% ABORT %%$')
call s:match('twelfoutputReservation', '^No errors, but .*\|^\cinterrupted\.\=$')
call s:match('twelfoutputEnd', '^no more solutions$')
call s:match('twelfoutputLabel', '^ \{2}\l\+\%( \l\+\)\{,3}:\%( \|$\)\@=')
call s:match('twelfoutputNumber', '^ *\d\+\.\ze ', 'nextgroup=twelfoutputMark skipwhite')
call s:match('twelfoutputMark', '[!^]' . elf#lexicon#letter() . '\@=', 'contained')

let s:severity = 'nextgroup=twelfoutputError,twelfoutputWarning skipwhite'
call s:match('twelfoutputLocation', '^\S.\{-}:\d\+\.\d\+-\d\+\.\d\+\ze \%(Error\|Warning\):', s:severity)
call s:match('twelfoutputError', 'Error:', 'contained nextgroup=twelfoutputMessage')
call s:match('twelfoutputWarning', 'Warning:', 'contained nextgroup=twelfoutputMessage')
call s:match('twelfoutputError', '^Error:', 'nextgroup=twelfoutputMessage')
call s:match('twelfoutputWarning', '^Warning:', 'nextgroup=twelfoutputMessage')
call s:match('twelfoutputMessage', '.\+', 'contained')

highlight default link twelfoutputVariable Identifier
highlight default link twelfoutputHole Constant
highlight default link twelfoutputType Type
highlight default link twelfoutputOperator Operator
highlight default link twelfoutputBinder Delimiter
highlight default link twelfoutputBoundVariable Special
highlight default link twelfoutputString String
highlight default link twelfoutputDeclaredName Function
highlight default link twelfoutputComment Comment
highlight default link twelfoutputDirective PreProc
highlight default link twelfoutputShadowed Special
highlight default link twelfoutputPrompt Statement
highlight default link twelfoutputCommand Title
highlight default link twelfoutputProgress Comment
highlight default link twelfoutputHeading Title
highlight default link twelfoutputSuccess MoreMsg
highlight default link twelfoutputFailure WarningMsg
highlight default link twelfoutputReservation WarningMsg
highlight default link twelfoutputEnd Comment
highlight default link twelfoutputLabel Label
highlight default link twelfoutputNumber Number
highlight default link twelfoutputMark Special
highlight default link twelfoutputLocation Directory
highlight default link twelfoutputError ErrorMsg
highlight default link twelfoutputWarning WarningMsg

let b:current_syntax = 'twelfoutput'
let &cpoptions = s:cpoptions
