" Elf's CONFIG and Twelf's sources.cfg.
if exists('b:current_syntax')
  finish
endif

syntax case match
syntax spell notoplevel

syntax match twelfconfigFile /[^%[:space:]]\S*\%(\s\+[^%[:space:]]\S*\)*/
syntax match twelfconfigInclude /[^%[:space:]][^%]*\.cfg\ze\%(\s\+%\|\s*$\)/
syntax match twelfconfigUnknownKind /^\s*\zs-\a\+\ze\s\+[^%[:space:]]/
syntax match twelfconfigKind /^\s*\zs-\%(static\|dynamic\|query\)\S\@!/
syntax match twelfconfigComment /%.*/ contains=twelfconfigTodo,@Spell
syntax keyword twelfconfigTodo TODO FIXME XXX contained

highlight default link twelfconfigFile String
highlight default link twelfconfigInclude Include
highlight default link twelfconfigUnknownKind Error
highlight default link twelfconfigKind Keyword
highlight default link twelfconfigComment Comment
highlight default link twelfconfigTodo Todo

let b:current_syntax = 'twelfconfig'
