" Finds a theorem: a family's declaration with the clauses and directives that follow it. Families that one
" directive names together are one theorem. Positions are as in declaration.vim.

let s:LETTER = elf#lexicon#letter()
let s:NAME = elf#lexicon#name()
let s:KIND = '\%#=1\C' . s:LETTER . '\@1<!type\_s*\%(\.\|<-\|%\)\|%theorem\>'
let s:JOINT = '%\%(worlds\|total\|terminates\|prove\|establish\|assert\)\>'
let s:CLAIM = '^%\%(trustme\|total\|prove\|establish\|assert\)\>'
let s:ABOUT = '^%\%(query\|fquery\|solve\|define\|block\|abbrev\)\@!'

" [start, end] of the theorem that holds {position}, or whose comment does. Else [].
function! elf#theorem#at(position) abort
  let range = s:keeping_view(function('s:at'), a:position)
  let top = empty(range) ? 0 : elf#declaration#comment_top(range[0])
  return top && top <= a:position[0] && a:position[0] <= range[1][0] ? range : []
endfunction

" For 'foldexpr'. Vim asks line by line, so what was found last is kept.
function! elf#theorem#fold(lnum) abort
  let known = get(b:, 'elf_theorem_fold', {'tick': -1})
  if known.tick != b:changedtick || a:lnum < known.from || a:lnum > known.to
    let known = s:keeping_view(function('s:fold_around'), a:lnum)
    let b:elf_theorem_fold = known
  endif
  return a:lnum == known.top ? '>1' : known.top < a:lnum && a:lnum <= known.bottom
endfunction

" The answer holds from line `from` to line `to`. Blank lines after a theorem are taken to be in no other.
function! s:fold_around(lnum) abort
  let range = s:at([a:lnum, 1])
  if empty(range)
    let next = s:family([a:lnum, 1], 1)
    let to = empty(next) ? line('$') : elf#declaration#comment_top(next.start) - 1
    return {'tick': b:changedtick, 'top': 0, 'bottom': 0, 'from': a:lnum, 'to': to}
  endif
  let [top, bottom] = [elf#declaration#comment_top(range[0]), range[1][0]]
  let to = max([bottom, nextnonblank(bottom + 1) - 1])
  return {'tick': b:changedtick, 'top': top, 'bottom': bottom, 'from': top, 'to': to}
endfunction

function! s:keeping_view(Work, argument) abort
  let view = winsaveview()
  try
    return a:Work(a:argument)
  finally
    call winrestview(view)
  endtry
endfunction

" The theorem of the nearest family above, unless that is a lemma which stands amid the clauses of another.
function! s:at(position) abort
  let item = elf#declaration#at(a:position)
  let after = empty(item) ? a:position : item[1]
  let family = empty(item) ? s:family(after, 1) : {}
  if empty(family) || elf#declaration#comment_top(family.start) > a:position[0]
    let family = s:family(after, -1)
  endif
  if empty(family)
    return []
  endif
  let word = s:word([family.name])
  let range = s:proved_by(s:search('\%#=1' . s:JOINT . '\_[^.]*(\s*' . word, family.end, 1, 0))
  if empty(range) || range[0][0] > family.start[0]
    let range = s:extent([family.name], family.start, family.end)
  endif
  if range[1][0] >= a:position[0]
    return range
  endif
  let range = s:proved_by(s:search('\%#=1' . s:JOINT, empty(item) ? a:position : item[0], 1, 0))
  return !empty(range) && range[0][0] <= a:position[0] ? range : []
endfunction

" The theorem of the families that a directive names, if the directive follows one of their clauses. Else [].
function! s:proved_by(directive) abort
  if empty(a:directive)
    return []
  endif
  " The first parenthesis may hold blocks or an order, so a name counts only after that.
  let patterns = substitute(s:code(a:directive), '^.\{-}' . s:JOINT . '\%(\s*([^()]*)\ze\s*(\)\=', '', '')
  let names = []
  call substitute(patterns, '(\s*\(' . s:NAME . '\)', '\=len(add(names, submatch(1)))', 'g')
  let above = elf#declaration#previous_start(a:directive[0])
  while !empty(above) && getline(above[0])[above[1] - 1] ==# '%' && getline(above[0]) !~# '%theorem'
    let above = elf#declaration#previous_start(above)
  endwhile
  if empty(names) || empty(above) || s:code([above, elf#declaration#end(above)]) !~# s:word(names)
    return []
  endif
  let first = a:directive[0]
  for name in names
    let declaration = s:search('\%#=1\%(^\|\.\|%theorem\)\s*\zs' . s:word([name]) . '\_s*:', a:directive[0], -1, 0)
    let first = !empty(declaration) && declaration[0][0] < first[0] ? declaration[0] : first
  endfor
  return s:extent(names, first, a:directive[1])
endfunction

" From {start} to the last item that mentions one of the {names}, above the first family beyond {position}.
function! s:extent(names, start, position) abort
  let next = s:family(a:position, 1)
  return [a:start, s:last_end(a:names, a:start, empty(next) ? [line('$'), col([line('$'), '$'])] : next.start)]
endfunction

function! s:word(names) abort
  let escaped = map(copy(a:names), {_, name -> escape(name, '\')})
  return '\C' . s:LETTER . '\@1<!\%(\V' . join(escaped, '\|') . '\m\)' . s:LETTER . '\@!'
endfunction

" The nearest declaration beyond {position} that has a match of {pattern} in its code. Upward for a {step} of -1.
function! s:search(pattern, position, step, stop) abort
  call cursor(a:position)
  while search(a:pattern, a:step > 0 ? 'W' : 'bW', a:stop)
    let found = getpos('.')[1:2]
    if strpart(elf#code#line(found[0]), found[1] - 1, 1) =~# '\S'
      return elf#declaration#at(found)
    endif
  endwhile
  return []
endfunction

function! s:code(range) abort
  let [start, end] = a:range
  let lines = map(range(start[0], end[0]), 'elf#code#line(v:val)')
  let lines[-1] = strpart(lines[-1], 0, end[1])
  return strpart(join(lines), start[1] - 1)
endfunction

" The nearest declaration of a family beyond {position}, or {}.
function! s:family(position, step) abort
  let range = [a:position, a:position]
  while 1
    let range = s:search(s:KIND, range[a:step > 0], a:step, 0)
    if empty(range)
      return {}
    endif
    let name = matchstr(s:code(range), '^\%(%theorem\s\+\)\=\zs' . s:NAME . '\ze\s*:')
    if name !=# ''
      return {'name': name, 'start': range[0], 'end': range[1]}
    endif
  endwhile
endfunction

" The end of the last item above {limit} that mentions one of the {names}. After a claim, only directives count.
function! s:last_end(names, start, limit) abort
  let [range, last] = [[a:limit], []]
  while 1
    let range = s:search('\%#=1' . s:word(a:names), range[0], -1, a:start[0])
    if empty(range) || range[0] == a:start
      return empty(last) ? elf#declaration#end(a:start) : last
    endif
    let opening = strpart(elf#code#line(range[0][0]), range[0][1] - 1)
    if opening =~# s:ABOUT
      return empty(last) || opening =~# s:CLAIM ? range[1] : last
    elseif empty(last) && opening !~# '^%'
      let last = range[1]
      if empty(s:search(s:CLAIM[1:], range[0], -1, a:start[0]))
        return last
      endif
    endif
  endwhile
endfunction
