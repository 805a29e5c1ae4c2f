" Marks the uses of bound variables in the windows that show the buffer. Syntax patterns
" cannot follow scope: to them the T in `{T:tp} of E T` is free, and the x in `[x] x` a constant.

let s:GROUP = 'twelfBoundVariable'
let s:DELAY_MS = 30
" Limits that keep a refresh short however large a declaration or a line is.
let [s:MAX_LINES_ABOVE, s:MAX_TOKENS] = [200, 5000]
let s:timer = -1

function! elf#bound#attach() abort
  augroup elf_bound
    autocmd! * <buffer>
    autocmd BufWinEnter,TextChanged,TextChangedI,CursorMoved,CursorMovedI,Syntax <buffer> call s:schedule()
    " The pattern of WinScrolled is a window, not a buffer.
    if exists('##WinScrolled')
      autocmd! WinScrolled * call s:schedule()
    endif
  augroup END
  call s:schedule()
endfunction

function! elf#bound#detach() abort
  autocmd! elf_bound * <buffer>
  call s:paint([])
  unlet! b:elf_bound_view
endfunction

function! s:schedule() abort
  if exists('#elf_bound#TextChanged#<buffer>')
    call timer_stop(s:timer)
    let s:timer = timer_start(s:DELAY_MS, {-> elf#bound#refresh()})
  endif
endfunction

function! elf#bound#refresh() abort
  if !exists('#elf_bound#TextChanged#<buffer>')
    return
  endif
  let windows = get(b:, 'current_syntax', '') ==# 'twelf' ? win_findbuf(bufnr('%')) : []
  let ranges = uniq(sort(map(windows, '[line("w0", v:val), line("w$", v:val)]')))
  if get(b:, 'elf_bound_view', []) !=# [b:changedtick, ranges]
    let b:elf_bound_view = [b:changedtick, ranges]
    let uses = []
    for [top, bottom] in ranges
      let uses += s:uses(top, bottom)
    endfor
    call s:paint(uses)
  endif
endfunction

" [line, column, length] of each use of a bound variable in the lines from {top} to {bottom}.
function! s:uses(top, bottom) abort
  let start = elf#declaration#previous_start([a:top, 1])
  let first = empty(start) || start[0] < a:top - s:MAX_LINES_ABOVE ? a:top : start[0]
  " `open` has an entry for each open bracket: how many names were bound there, and the name that it will bind.
  let scope = {'names': [], 'open': [], 'budget': s:MAX_TOKENS}
  let uses = []
  for lnum in range(first, min([a:bottom, first + s:MAX_TOKENS]))
    let code = elf#code#line(lnum)
    if !empty(scope.names + scope.open) && elf#declaration#interrupts(lnum, code)
      let [scope.names, scope.open] = [[], []]
    endif
    let uses += s:read(scope, lnum, code)
  endfor
  return filter(uses, 'v:val[0] >= a:top')
endfunction

let s:TOKEN = '\%#=1[[{]\s*' . elf#lexicon#letter() . '*\|[]().}]\|' . elf#lexicon#name()

function! s:read(scope, lnum, code) abort
  let [names, open, uses] = [a:scope.names, a:scope.open, []]
  if empty(names) && empty(open) && a:code !~# '[[{]' && count(a:code, '(') == count(a:code, ')')
    return []
  endif
  let [token, start, end] = matchstrpos(a:code, s:TOKEN)
  while start >= 0 && a:scope.budget > 0
    if token ==# '.'
      call filter(names, 0)
      call filter(open, 0)
    elseif stridx('([{', token[0]) >= 0
      call add(open, [len(names), trim(token[1:])])
    elseif stridx(')]}', token) < 0
      if index(names, token) >= 0
        call add(uses, [a:lnum, start + 1, end - start])
      endif
    elseif !empty(open)
      let [size, name] = remove(open, -1)
      call filter(names, 'v:key < size')
      call extend(names, name ==# '' || name ==# '_' ? [] : [name])
    endif
    let a:scope.budget -= 1
    let [token, start, end] = matchstrpos(a:code, s:TOKEN, end)
  endwhile
  return uses
endfunction

function! s:paint(uses) abort
  if has('nvim')
    let namespace = nvim_create_namespace('elf_bound')
    call nvim_buf_clear_namespace(0, namespace, 0, -1)
    for [lnum, column, length] in a:uses
      " Just above syntax, and below diagnostics and selections.
      call nvim_buf_set_extmark(0, namespace, lnum - 1, column - 1,
            \ {'end_col': column - 1 + length, 'hl_group': s:GROUP, 'priority': 60})
    endfor
  elseif has('textprop') && hlexists(s:GROUP)
    if empty(prop_type_get('elf_bound'))
      call prop_type_add('elf_bound', {'highlight': s:GROUP, 'priority': -1})
    endif
    call prop_remove({'type': 'elf_bound', 'all': 1})
    for [lnum, column, length] in a:uses
      call prop_add(lnum, column, {'type': 'elf_bound', 'length': length})
    endfor
  endif
endfunction
