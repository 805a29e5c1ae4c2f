" Motions and text objects over declarations.

function! elf#motion#to_start(step) abort
  call s:move(function(a:step > 0 ? 'elf#declaration#next_start' : 'elf#declaration#previous_start'), a:step, 0)
endfunction

function! elf#motion#to_end(step) abort
  call s:move(a:step > 0 ? function('s:next_end') : function('s:previous_end'), a:step, a:step > 0)
endfunction

function! s:move(Next, step, inclusive) abort
  let [origin, pending, inclusive] = [getpos('.')[1:2], mode(1) ==# 'no', a:inclusive]
  let position = origin
  for _ in range(min([v:count1, line2byte(line('$') + 1)]))
    let next = a:Next(position)
    if empty(next)
      " As with Vim's own ]], an operator takes the rest of the buffer.
      if pending && a:step > 0 && !inclusive
        let [position, inclusive] = [[line('$'), max([1, col([line('$'), '$']) - 1])], 1]
      endif
      break
    endif
    let position = next
  endfor
  if position == origin
    return
  elseif pending && inclusive
    call s:select(origin, position, 'v')
  else
    normal! m'
    call cursor(position)
    if mode(1) !~# '^no' && &foldopen =~# 'block\|all'
      normal! zv
    endif
  endif
endfunction

function! s:next_end(position) abort
  let start = elf#declaration#previous_start([a:position[0], a:position[1] + 1])
  let end = empty(start) ? [1, 0] : elf#declaration#end(start)
  if s:precedes(a:position, end)
    return end
  endif
  let start = elf#declaration#following(end)
  return empty(start) ? [] : elf#declaration#end(start)
endfunction

function! s:previous_end(position) abort
  let start = elf#declaration#previous_start(a:position)
  if !empty(start) && !s:precedes(elf#declaration#end(start), a:position)
    let start = elf#declaration#previous_start(start)
  endif
  return empty(start) ? [] : elf#declaration#end(start)
endfunction

function! s:precedes(left, right) abort
  return a:left[0] < a:right[0] || (a:left[0] == a:right[0] && a:left[1] < a:right[1])
endfunction

" An operator that would find nothing is cancelled, so that `cid` does not begin to insert.
function! elf#motion#has_object() abort
  return !empty(s:range(getpos('.')[1:2]))
endfunction

" The declaration at {position}, or else the next.
function! s:range(position) abort
  let range = elf#declaration#at(a:position)
  let start = empty(range) ? elf#declaration#next_start(a:position) : []
  return empty(start) ? range : [start, elf#declaration#end(start)]
endfunction

function! elf#motion#select(around) abort
  let [first, last] = [getpos('v')[1:2], getpos('.')[1:2]]
  if s:precedes(last, first)
    let [first, last] = [last, first]
  endif
  let range = s:range(first)
  if empty(range)
    return
  endif
  let [start, end] = range
  " A selection that already holds whole declarations grows by the next.
  let reach = first == last ? [0, 0] : mode() ==# 'V' ? [last[0], col([last[0], '$'])] : last
  let remaining = v:count1 - 1
  while !s:precedes(reach, end) || remaining > 0
    let next = elf#declaration#following(end)
    if empty(next)
      break
    endif
    let remaining -= s:precedes(reach, end)
    let end = elf#declaration#end(next)
  endwhile
  if a:around
    call s:select_around(start, end, 1)
  else
    call s:select(start, end, 'v')
  endif
endfunction

function! elf#motion#has_theorem() abort
  return !empty(elf#theorem#at(getpos('.')[1:2]))
endfunction

function! elf#motion#select_theorem(around) abort
  let range = elf#theorem#at(getpos('.')[1:2])
  if !empty(range)
    call s:select_around(range[0], range[1], a:around)
  endif
endfunction

" Whole lines, with the comment above and the blank lines below. Where a line is shared, only the spaces beside.
function! s:select_around(start, end, with_blanks) abort
  let before = strpart(getline(a:start[0]), 0, a:start[1] - 1)
  let after = substitute(strpart(getline(a:end[0]), a:end[1] - 1), '^.', '', '')
  if before =~# '\S' || after !~# '^\s*\%(%[%[:space:]].*\|%\)\=$'
    let trailing = len(matchstr(after, '^\s*'))
    let leading = trailing ? 0 : len(matchstr(before, '\s*$'))
    return s:select([a:start[0], a:start[1] - leading], [a:end[0], a:end[1] + trailing], 'v')
  endif
  let top = elf#declaration#comment_top(a:start)
  let below = nextnonblank(a:end[0] + 1)
  let bottom = !a:with_blanks ? a:end[0] : below ? below - 1 : line('$')
  call s:select([top, 1], [bottom, max([1, len(getline(bottom))])], 'V')
endfunction

function! s:select(start, end, kind) abort
  if mode() =~# "[vV\<C-V>]"
    execute "normal! \<Esc>"
  endif
  call cursor(a:start)
  execute 'normal!' a:kind
  call cursor(a:end)
  if a:kind ==# 'v' && &selection ==# 'exclusive'
    normal! l
  endif
endfunction
