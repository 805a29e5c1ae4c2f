" Signatures and queries, in Elf and Twelf.
if exists('b:current_syntax')
  finish
endif
let s:cpoptions = &cpoptions
set cpoptions&vim

syntax case match
syntax spell notoplevel

" Comments nest, so only reading from the top is exact. It is cheap because every
" item that cannot change the state is `display`, and is skipped off the screen.
syntax sync fromstart
syntax sync linebreaks=1

" The backtracking engine is the faster one for these patterns.
function! s:pattern(text) abort
  return '/\%#=1' . a:text . '/'
endfunction

let s:letter = elf#lexicon#letter()
let s:name = elf#lexicon#name()
let s:boundary = s:letter . '\@!'
let s:directive = '%' . elf#lexicon#directives()
let s:declared = s:name . '\ze\%(\_s*:\|\_s\+=' . s:boundary . '\)'

" twelfName takes whole names, so the later items, which win ties, start only where a token does.
function! s:token(group, pattern) abort
  execute 'syntax match' a:group s:pattern('\%(' . a:pattern . '\)' . s:boundary) 'contained display'
endfunction

call s:token('twelfName', s:name)
syntax match twelfOddSpace /[\u00a0\u2000-\u200b\u202f\u3000\ufeff]/ contained display
      \ containedin=twelfName,twelfFreeVariable
call s:token('twelfFreeVariable', '[A-Z_]' . s:letter . '*')
call s:token('twelfHole', '_')
call s:token('twelfType', 'type')
" Vim skips ahead to a pattern's first character only if it has just one, which matters in a long line.
call s:token('twelfOperator', '->')
call s:token('twelfOperator', '<-')
call s:token('twelfOperator', '=')
syntax match twelfColon /:/ contained display
syntax match twelfBinder /[[{]/ contained display nextgroup=twelfBoundVariable skipwhite
syntax match twelfBinder /[]}]/ contained display
syntax match twelfString /"[^"]*"/ contained
call s:token('twelfBoundVariable', s:name)
call s:token('twelfNumber', '\d\+\|\*')
call s:token('twelfAssociativity', 'left\|right\|none')
call s:token('twelfBlockKeyword', 'some\|block')
call s:token('twelfQuantifier', 'forall[*G]\=\|exists\|some\|pi\|true')
call s:token('twelfRelation', '<=\=\||')
call s:token('twelfSigma', 'sigma\%(\s*\[\)\@=')
execute 'syntax match twelfMode' s:pattern('-1\|[-+*]') 'contained display'

syntax cluster twelfComments contains=twelfComment,twelfBlockComment,twelfUnknownDirective,twelfIgnoredComment
syntax cluster twelfTerm contains=twelfName,twelfFreeVariable,twelfHole,twelfType,twelfOperator,twelfColon
syntax cluster twelfTerm add=twelfBinder,twelfString,@twelfComments

" A declaration ends at its period or, where that is missing, before the next declaration.
let s:end = 'matchgroup=twelfPeriod end=/\./ end=' . s:pattern('\ze' . s:directive)
let s:end_or_next = s:end . ' end=' . s:pattern('^\ze' . s:name . '\s*:')

function! s:region(group, start_group, start, rest) abort
  execute 'syntax region' a:group 'matchgroup=' . a:start_group 'start=' . s:pattern(a:start) a:rest 'fold'
endfunction

function! s:directive_region(group, words, rest) abort
  call s:region(a:group, 'twelfDirective', '%\%(' . a:words . '\)' . s:boundary, a:rest)
endfunction

call s:region('twelfGoal', 'NONE', '\ze[^%[:space:]]', s:end_or_next . ' contains=@twelfTerm,twelfSigma')
call s:region('twelfDeclaration', 'twelfDeclaredName', s:declared, s:end_or_next . ' contains=@twelfTerm')
if expand('%:e') ==? 'quy'
  " In a query, `M : A` names the proof.
  call s:region('twelfGoal', 'twelfFreeVariable', '[A-Z_]\@=' . s:declared, s:end_or_next . ' contains=@twelfTerm')
endif

syntax match twelfComment /%\%([%[:space:]].*\)\=$/ contains=twelfTodo,twelfIgnoredComment,@Spell
execute 'syntax match twelfUnknownDirective' s:pattern('%[^%{.[:space:]].*') 'contains=@Spell'
syntax region twelfBlockComment start=/%{/ end=/}%/ contains=twelfBlockComment,twelfTodo,@Spell fold
" Twelf stops at `%.` even in a line comment.
syntax region twelfIgnoredComment matchgroup=twelfDirective start=/%\./ end=/\%$/ fold
syntax match twelfTodo /\<\%(TODO\|FIXME\|XXX\)\%(\w\)\@!/ contained display

call s:region('twelfPragma', 'twelfDirective', s:directive, s:end_or_next . ' contains=@twelfTerm,twelfRelation')
call s:directive_region('twelfQuery', 'query\|querytabled\|fquery', s:end . ' contains=@twelfTerm,twelfNumber')
call s:directive_region('twelfProof', 'prove\|establish', s:end_or_next . ' contains=@twelfTerm,twelfNumber')
call s:directive_region('twelfModes', 'mode\|covers\|unique', s:end_or_next . ' contains=@twelfTerm,twelfMode')
" Elf ends these with the line.
call s:directive_region('twelfFixity', 'infix\|prefix\|postfix',
      \ s:end . ' end=/$/ contains=twelfName,twelfAssociativity,twelfNumber,@twelfComments')
call s:directive_region('twelfNaming', 'name', s:end . ' end=/$/ contains=@twelfTerm')

" The keywords that stand before a declaration.
function! s:prefix(words, next) abort
  execute 'syntax match twelfDirective' s:pattern('%\%(' . a:words . '\)' . s:boundary) a:next
endfunction

call s:prefix('abbrev\|clause\|define\|solve\|trustme', '')
call s:prefix('block', 'nextgroup=twelfBlock skipwhite skipempty')
call s:prefix('theorem', 'nextgroup=twelfTheorem skipwhite skipempty')
call s:region('twelfBlock', 'twelfDeclaredName', s:name,
      \ s:end_or_next . ' contained contains=@twelfTerm,twelfBlockKeyword,twelfRelation')
call s:region('twelfTheorem', 'twelfDeclaredName', s:name,
      \ s:end_or_next . ' contained contains=@twelfTerm,twelfQuantifier')

highlight default link twelfComment Comment
highlight default link twelfBlockComment Comment
highlight default link twelfIgnoredComment Comment
highlight default link twelfUnknownDirective SpecialComment
highlight default link twelfTodo Todo
highlight default link twelfOddSpace Error
highlight default link twelfDirective PreProc
highlight default link twelfDeclaredName Function
highlight default link twelfFreeVariable Identifier
highlight default link twelfBoundVariable Special
highlight default link twelfBinder Delimiter
highlight default link twelfHole Constant
highlight default link twelfType Type
highlight default link twelfOperator Operator
highlight default link twelfColon Operator
highlight default link twelfRelation Operator
highlight default link twelfMode Operator
highlight default link twelfPeriod Delimiter
highlight default link twelfString String
highlight default link twelfNumber Number
highlight default link twelfAssociativity Keyword
highlight default link twelfBlockKeyword Keyword
highlight default link twelfQuantifier Keyword
highlight default link twelfSigma Keyword

let b:current_syntax = 'twelf'
let &cpoptions = s:cpoptions
