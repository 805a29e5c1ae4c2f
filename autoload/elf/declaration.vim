" Finds declarations, directives and queries. A position is [line, byte column], both from 1; [] is none.

let s:NAME = elf#lexicon#name()
" A directive's words before the declaration or goal that it governs.
let s:HEADER = '\%#=1%\%(abbrev\|clause\|define\|solve\|trustme\|theorem\|block'
      \ . '\|fquery\|query\%(tabled\)\=\%(\s\+[0-9*]\+\)*\)'

" The name that the declaration at the cursor declares, or that the directive there is about.
function! elf#declaration#name() abort
  let range = &filetype =~# '\<twelf\>' ? elf#declaration#at(getpos('.')[1:2]) : []
  if empty(range)
    return ''
  endif
  let [lnum, column] = range[0]
  let text = strpart(elf#code#line(lnum), column - 1)
  for _ in range(3)
    let [lnum, code] = elf#code#neighbour(lnum, 1)
    if lnum == 0 || lnum > range[1][0]
      break
    endif
    let text .= ' ' . code
  endfor
  return s:subject(substitute(text, '^\%(%trustme\s\+\)*\|\..*', '', 'g'))
endfunction

function! s:subject(text) abort
  if a:text =~# '^%\%(worlds\|total\|terminates\|reduces\|prove\|establish\)\>'
    " The family heads the first group after the worlds or the order.
    let order = '\%(' . s:NAME . '\|([^()]*)\|{[^{}]*}\|\[[^][]*\]\)'
    let relation = '\%(\s*\%(<=\=\|=\)\s*' . order . '\)\='
    return matchstr(a:text, '^%\a\+\%(\s\+\d\+\)\=\s*' . order . relation . '\s*(\s*\zs' . s:NAME)
  elseif a:text =~# '^%\%(infix\|prefix\|postfix\)\>'
    return matchstr(a:text, '\s\d\+\s\+\zs' . s:NAME)
  elseif a:text =~# '^%\%(mode\|covers\|unique\)\s\+[-+*]1\=\s*{'
    return matchstr(a:text, '.*}[[:space:](]*\zs' . s:NAME)
  elseif a:text =~# '^%'
    return a:text =~# '^%\%(f\=query\|use\)' ? '' : matchstr(a:text, '^%\a\+[[:space:](]\+\zs' . s:NAME)
  endif
  return matchstr(a:text, '^' . s:NAME . '\ze\%(\s*:\|\s\+=\%(\s\|[[(]\|$\)\)')
endfunction

" [start, end] of the declaration that holds {position}, else of the nearest one on its line, else [].
function! elf#declaration#at(position) abort
  let [lnum, column] = a:position
  let start = elf#declaration#previous_start([lnum, column + 1])
  let end = empty(start) ? [] : elf#declaration#end(start)
  if !empty(end) && end[0] >= lnum
    return [start, end]
  endif
  let first = match(elf#code#line(lnum), '\S') + 1
  return first > 0 ? [[lnum, first], elf#declaration#end([lnum, first])] : []
endfunction

" The first line of the comment directly above the declaration at {start}, or else its own.
function! elf#declaration#comment_top(start) abort
  let top = a:start[0]
  while top > 1 && elf#code#line(top - 1) !~# '\S' && (getline(top - 1) =~# '\S' || elf#code#starts_in_comment(top))
    let top -= 1
  endwhile
  " A comment that opens beside other code stays whole.
  while top < a:start[0] && elf#code#starts_in_comment(top)
    let top += 1
  endwhile
  return top
endfunction

" The last start before {position}.
function! elf#declaration#previous_start(position) abort
  let [lnum, start] = [a:position[0], []]
  let code = strpart(elf#code#line(lnum), 0, a:position[1] - 1)
  while lnum > 0
    " A period that nothing follows belongs to the declaration that is sought.
    let period = strridx(empty(start) ? substitute(code, '\.\s*$', '', '') : code, '.')
    let first = match(code, '\S', period + 1)
    if first >= 0
      let start = [lnum, first + 1]
    endif
    if period >= 0 || (first >= 0 && elf#declaration#interrupts(lnum, elf#code#line(lnum)))
      break
    endif
    let [lnum, code] = elf#code#neighbour(lnum, -1)
  endwhile
  return start
endfunction

" The first start after {position}.
function! elf#declaration#next_start(position) abort
  let start = elf#declaration#previous_start([a:position[0], a:position[1] + 1])
  return elf#declaration#following(empty(start) ? [1, 0] : elf#declaration#end(start))
endfunction

" The start of the declaration after the one that ends at {end}.
function! elf#declaration#following(end) abort
  let [lnum, code] = [a:end[0], elf#code#line(a:end[0])]
  let after = a:end[1] + (code[a:end[1] - 1] ==# '.' ? 0 : len(matchstr(strpart(code, a:end[1] - 1), '^.')) - 1)
  let first = match(code, '[^.[:space:]]', a:end[1] ? after : 0)
  while first < 0 && lnum > 0
    let [lnum, code] = elf#code#neighbour(lnum, 1)
    let first = match(code, '\S')
  endwhile
  return lnum ? [lnum, first + 1] : []
endfunction

" The period of the declaration that begins at {start}, or its last character if it has none.
function! elf#declaration#end(start) abort
  let [lnum, from] = [a:start[0], a:start[1] - 1]
  let code = elf#code#line(lnum)
  while 1
    let period = stridx(code, '.', from)
    if period >= 0 && getline(lnum)[period] ==# '.'
      return [lnum, period + 1]
    endif
    let [next, next_code] = period >= 0 ? [0, ''] : elf#code#neighbour(lnum, 1)
    if next == 0 || elf#declaration#interrupts(next, next_code)
      return [lnum, match(code, '\S\.\=\s*$') + 1]
    endif
    let [lnum, code, from] = [next, next_code, 0]
  endwhile
endfunction

" Whether line {lnum}, with this {code}, starts a declaration even if the one before lacks its period.
function! elf#declaration#interrupts(lnum, code) abort
  if a:code !~# '\%#=1^\%(\s*%\|' . s:NAME . '\s*:\)'
    return 0
  endif
  let [above, before] = elf#code#neighbour(a:lnum, -1)
  if a:code =~# '^\s*%\%(define\|solve\)\>'
    " Any number of %define and their %solve are one declaration.
    while above > 0 && before !~# '[%.]'
      let [above, before] = elf#code#neighbour(above, -1)
    endwhile
    return before !~# '%define\>[^%.]*$'
  endif
  return a:code =~# '^\s*%' ? before !~# '%trustme\s*$' : !elf#declaration#is_header(before) && before !~# '[[({]\s*$'
endfunction

" Whether {code} ends with a directive whose declaration or goal is still to come.
function! elf#declaration#is_header(code) abort
  return a:code =~# s:HEADER . '\s*$'
endfunction
