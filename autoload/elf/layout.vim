" Reads code a line at a time, and remembers where its parts stand, for the indenter.
"
" A layout is a stack of frames: the declaration, then each open bracket. It is empty between
" declarations. A frame holds places, each [text of the line, byte offset]:
"   margin    the start of the declaration       base      its `:`, or the opening bracket
"   first     the first token after the base     segment   the first token after the last infix
"   head      the term being applied             argument  its first argument
" and, in `leads`, the last place where a line began with each kind of token. `last` is the kind
" of the frame's last token, and `after` that of the token that opened its segment.

function! s:parenthesized(depth) abort
  return a:depth ? '([^().]*\%(' . s:parenthesized(a:depth - 1) . '[^().]*\)*)' : '([^().]*)'
endfunction

" A group that closes on its line is one token, which spares most of the work.
let s:TOKEN = '\%#=1%\=' . elf#lexicon#name() . '\|' . s:parenthesized(4) . '\|{[^{}.]*}\|\[[^][.]*\]\|\S'
let s:KINDS = {':': 'colon', '.': 'period', '{': 'binder', '[': 'binder', ')': 'close', ']': 'close', '}': 'close'}
let s:KEYWORDS = {
      \ '%block': '^\%(some\|block\)$',
      \ '%theorem': '^\%(forall[*G]\=\|exists\|true\)$',
      \ }

function! elf#layout#new(infix) abort
  return {'frames': [], 'infix': '\%#=1\C^\%(' . a:infix . '\m\)$'}
endfunction

" What the first token of {code} would be if it came next.
function! elf#layout#leading_kind(layout, code) abort
  return s:kind(a:layout, matchstr(a:code, s:TOKEN))
endfunction

function! s:kind(layout, token) abort
  if a:token[0] ==# '('
    return 'operand'
  endif
  let keywords = len(a:layout.frames) == 1 ? get(s:KEYWORDS, a:layout.frames[0].kind, '') : ''
  return get(s:KINDS, a:token[0], a:token =~# a:layout.infix ? 'infix' : a:token ==# '=' ? 'equals'
        \ : keywords !=# '' && a:token =~# keywords ? 'keyword' : 'operand')
endfunction

" Takes in the {code} of a line from byte {from} on. {text} is the line as it is shown.
function! elf#layout#read(layout, text, code, from) abort
  let frames = a:layout.frames
  let period = strridx(a:code, '.')
  if period >= a:from
    call filter(frames, 0)
  endif
  let [token, start, end] = matchstrpos(a:code, s:TOKEN, max([a:from, period + 1]))
  let leading = 1
  while start >= 0
    let [kind, place] = [s:kind(a:layout, token), [a:text, start]]
    if kind ==# 'close'
      if len(frames) > 1
        call remove(frames, -1)
      endif
    elseif token[0] ==# '%'
      let margin = empty(frames) || leading ? place : frames[0].places.margin
      call add(filter(frames, 0), s:frame(token, margin, margin))
    else
      if empty(frames)
        call add(frames, s:frame('declaration', place, place))
        let leading = 0
      endif
      " Arguments after the first matter only where they begin a line.
      if leading || kind !=# 'operand' || !has_key(frames[-1].places, 'argument')
        call s:note(frames[-1], kind, place, leading)
      endif
      if token ==# '(' || token ==# '{' || token ==# '['
        call add(frames, s:frame(token, frames[0].places.margin, place))
      endif
    endif
    let leading = 0
    let [token, start, end] = matchstrpos(a:code, s:TOKEN, end)
  endwhile
endfunction

function! s:frame(kind, margin, base) abort
  let places = {'margin': a:margin, 'base': a:base}
  return {'kind': a:kind, 'last': 'start', 'after': 'start', 'leads': {}, 'places': places}
endfunction

function! s:note(frame, kind, place, leading) abort
  let [places, leads] = [a:frame.places, a:frame.leads]
  if a:kind ==# 'operand' || a:kind ==# 'binder'
    if !has_key(places, 'segment')
      let places.segment = a:place
      call extend(places, {'first': a:place}, 'keep')
    endif
    if a:leading
      let role = has_key(places, 'head') ? 'argument' : places.segment is a:place ? 'segment' : 'body'
      let leads[role] = a:place
    endif
    if a:kind ==# 'binder'
      call filter(places, 'v:key !=# "head" && v:key !=# "argument"')
    elseif !has_key(places, 'head')
      let places.head = a:place
    elseif !has_key(places, 'argument')
      let places.argument = a:place
    endif
  else
    call s:separate(a:frame, a:kind, a:place, a:leading)
  endif
  let a:frame.last = a:kind
endfunction

" Starts a new segment after an infix, a keyword, `:` or `=`.
function! s:separate(frame, kind, place, leading) abort
  let restarts = a:kind ==# 'equals' || a:kind ==# 'colon' && (a:frame.kind !=# '(' && a:frame.after ==# 'start')
  call filter(a:frame.places, 'v:key ==# "margin" || v:key ==# "base" || v:key ==# "first" && !restarts')
  if has_key(a:frame.leads, 'segment') && a:kind ==# 'infix' && a:frame.after !=# 'start'
    let a:frame.leads.premise = a:frame.leads.segment
  endif
  call filter(a:frame.leads, '!restarts && index(["infix", "keyword", "premise"], v:key) >= 0')
  if restarts && a:frame.kind !~# '^[[({]'
    let a:frame.places.base = a:place
  endif
  if a:leading || a:kind ==# 'keyword' && a:frame.kind ==# '%theorem' && !has_key(a:frame.leads, 'keyword')
    let a:frame.leads[a:kind] = a:place
  endif
  let a:frame.after = a:kind
endfunction

" The screen column of a place, from 0. strdisplaywidth() would depend on the window's options.
function! elf#layout#column(place) abort
  let column = 0
  let pieces = split(strpart(a:place[0], 0, a:place[1]), "\t", 1)
  for piece in pieces[:-2]
    let column += strwidth(piece)
    let column += &tabstop - column % &tabstop
  endfor
  return column + strwidth(pieces[-1])
endfunction
