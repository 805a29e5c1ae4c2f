" The buffer's code without its comments and strings. It works with highlighting off.

let s:CHUNK = 256
let s:UNREAD = {'tick': -1, 'chunks': [], 'valid': 0}
" The comment depth after `%.`, which nothing closes.
let s:IGNORED = 1000000

" A pattern is compiled at each use, and the backtracking engine compiles far faster.
let s:DIRECTIVE = '\%#=1^%' . elf#lexicon#directives()
let s:WORD = '\s\+' . elf#lexicon#name()
let s:LINE_PRAGMA = '\%#=1%\%(infix' . s:WORD . '\|prefix\|postfix\|name\)\%(' . s:WORD . '\)\{2,}\zs\s*$'

" Line {lnum} with comments as spaces and strings as letters, each byte in its place. In the
" result every period ends a declaration, and Elf's pragmas have the period they may omit.
function! elf#code#line(lnum) abort
  let text = getline(a:lnum)
  let depth = s:depth(a:lnum)
  return depth > 0 || text =~# '[%"]' ? substitute(s:blank(text, depth)[0], s:LINE_PRAGMA, '.', '') : text
endfunction

function! elf#code#starts_in_comment(lnum) abort
  return s:depth(a:lnum) > 0
endfunction

" The nearest line with code beyond {lnum}, upward for a {step} of -1: [number, code], or [0, ''].
function! elf#code#neighbour(lnum, step) abort
  let [lnum, last] = [a:lnum + a:step, line('$')]
  while lnum >= 1 && lnum <= last
    " A quick way past blank lines and line comments. One with a brace might close a block comment.
    if getline(lnum) =~# '\%#=1^\s*\%(%[% ][^}]*\)\=$'
      let lnum += a:step
      continue
    endif
    let code = elf#code#line(lnum)
    if code =~# '\S'
      return [lnum, code]
    endif
    let lnum = s:past_comment(lnum + a:step, a:step)
  endwhile
  return [0, '']
endfunction

" Skips lines that begin in a comment and do not close one, so that long prose costs little.
function! s:past_comment(lnum, step) abort
  if a:lnum < 1 || a:lnum > line('$') || s:depth(a:lnum) == 0
    return a:lnum
  endif
  let lnum = a:lnum
  let [chunk, index] = [b:elf_comment_depths.chunks[(lnum - 1) / s:CHUNK], (lnum - 1) % s:CHUNK]
  let marks = filter(copy(chunk.marks), '(v:val - index) * a:step >= 0')
  let edge = a:step > 0 ? get(marks, 0, s:CHUNK) : get(marks, -1, -1)
  return lnum - index + edge
endfunction

" How many block comments are open where line {lnum} begins.
function! s:depth(lnum) abort
  let cache = get(b:, 'elf_comment_depths', s:UNREAD)
  if cache.tick != b:changedtick || cache.valid * s:CHUNK < a:lnum
    let cache = s:read_down_to(a:lnum, cache)
  endif
  return cache.chunks[(a:lnum - 1) / s:CHUNK].depths[(a:lnum - 1) % s:CHUNK]
endfunction

" After an edit, a chunk of lines is read again only if its text or the depth at its top has changed.
function! s:read_down_to(lnum, known) abort
  let valid = a:known.tick == b:changedtick ? a:known.valid : 0
  let cache = {'tick': b:changedtick, 'chunks': copy(a:known.chunks), 'valid': valid}
  while cache.valid * s:CHUNK < a:lnum
    let lines = getline(cache.valid * s:CHUNK + 1, (cache.valid + 1) * s:CHUNK)
    let depth = cache.valid ? cache.chunks[cache.valid - 1].depths[-1] : 0
    if cache.valid == len(cache.chunks)
      call add(cache.chunks, s:read_chunk(lines, depth))
    elseif cache.chunks[cache.valid].depths[0] != depth || cache.chunks[cache.valid].lines !=# lines
      let cache.chunks[cache.valid] = s:read_chunk(lines, depth)
    endif
    let cache.valid += 1
  endwhile
  let b:elf_comment_depths = cache
  return cache
endfunction

" `marks` indexes the lines that may change the depth, and `depths` ends with the depth after the last line.
function! s:read_chunk(lines, depth) abort
  let [depths, marks] = [[a:depth], []]
  while 1
    let index = match(a:lines, '\%#=1%[{.]\|}%', len(depths) - 1)
    let depths += repeat(depths[-1:], (index < 0 ? s:CHUNK : index) + 1 - len(depths))
    if index < 0
      return {'lines': a:lines, 'depths': depths, 'marks': marks}
    endif
    call add(marks, index)
    call add(depths, s:blank(a:lines[index], depths[-1])[1])
  endwhile
endfunction

" [code, depth at the end of the line]
function! s:blank(text, depth) abort
  let [code, depth] = ['', a:depth]
  while depth < s:IGNORED
    let [token, from, to] = matchstrpos(a:text, depth ? '%{\|}%' : '"[^"]*"\|%.\=', len(code))
    if from < 0
      break
    endif
    let code .= depth ? repeat(' ', from - len(code)) : strpart(a:text, len(code), from - len(code))
    if token ==# '%{' || token ==# '}%'
      let depth += token ==# '%{' ? 1 : -1
      let code .= '  '
    elseif token[0] ==# '"'
      let code .= repeat('s', to - from)
    elseif token =~# '\l' && strpart(a:text, from) =~# s:DIRECTIVE
      let code .= token
    else
      " Twelf stops at `%.` even in a line comment.
      return [code, stridx(a:text, '%.', from) >= 0 ? s:IGNORED : 0]
    endif
  endwhile
  return [depth ? code : code . strpart(a:text, len(code)), depth]
endfunction
