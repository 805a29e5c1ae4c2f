" 'indentexpr'. A line's indent depends on the lines above it and never on its own, so indenting is stable.

let s:DEFAULT_INFIX = '->\|<-'
" A habit is learned from so many stretches of so many lines, spread over the buffer.
let [s:STRETCHES, s:STRETCH] = [10, 40]
let s:MIN_VOTES = 3

function! elf#indent#of(lnum) abort
  let infix = get(g:, 'elf_infix_regexp', s:DEFAULT_INFIX)
  if elf#code#starts_in_comment(a:lnum) || !s:is_pattern(infix)
    return -1
  endif
  let [lnum, code] = [a:lnum, elf#code#line(a:lnum)]
  let is_comment = code !~# '\S' && getline(lnum) =~# '\S'
  if is_comment && indent(lnum) == 0
    return 0
  endif
  let layout = s:layout_before(lnum, infix)
  if is_comment && !empty(layout.frames)
    " A comment goes with the line that it describes.
    let [next, code] = elf#code#neighbour(lnum, 1)
    let lnum = next ? next : lnum
  endif
  if empty(layout.frames) || elf#declaration#interrupts(lnum, code)
    return is_comment ? -1 : 0
  endif
  let [situation, place, offset] = s:rule(layout, lnum, code)
  let frame = layout.frames[-1]
  let habit = empty(situation) || exists('g:elf_indent') ? [] : s:habit(s:habits(infix), situation)
  if !empty(habit) && has_key(frame.places, habit[0])
    let [place, offset] = [frame.places[habit[0]], habit[1]]
  endif
  return max([0, elf#layout#column(place) + offset])
endfunction

function! s:is_pattern(infix) abort
  let valid = a:infix is# s:DEFAULT_INFIX
  silent! let valid = valid || match('', elf#layout#new(a:infix).infix . '\|') == 0
  if !valid && get(s:, 'reported', 0) isnot# a:infix
    let s:reported = a:infix
    echohl ErrorMsg
    echomsg 'g:elf_infix_regexp is not a pattern: ' . string(a:infix)
    echohl None
  endif
  return valid
endfunction

" Where a line with this {code} goes: [situation, place, offset from it].
" The situation is '' where the line follows a sibling, which no habit changes.
function! s:rule(layout, lnum, code) abort
  let [frame, kind] = [a:layout.frames[-1], elf#layout#leading_kind(a:layout, a:code)]
  let [places, leads, step] = [frame.places, frame.leads, get(g:, 'elf_indent', 3)]
  let is_term = kind ==# 'operand' || kind ==# 'binder'
  let detail = is_term ? [frame.last, has_key(places, 'argument') ? 'applied' : 'bare'] : []
  let situation = join([frame.kind, frame.after, has_key(leads, frame.after), kind] + detail)
  if kind ==# 'close' || kind ==# 'period'
    return [situation, places.base, 0]
  elseif a:code =~# '^\s*%' || (frame.after ==# 'start' && frame.kind[0] ==# '%' && s:follows_header(a:lnum))
    return [frame.kind =~# 'query' ? situation : '', places.margin, 0]
  elseif kind ==# 'infix' || kind ==# 'keyword'
    let hangs = kind ==# 'infix' || frame.last !=# 'colon'
    return has_key(leads, kind) ? ['', leads[kind], 0] : [situation, hangs ? places.base : places.margin, step]
  elseif kind ==# 'colon' || kind ==# 'equals'
    return [situation, places.base, kind ==# 'equals' && frame.after !=# 'start' ? 0 : step]
  elseif !has_key(places, 'segment')
    return s:rule_for_segment(frame, situation, step)
  elseif has_key(leads, 'argument')
    return ['', leads.argument, 0]
  elseif has_key(leads, 'body') || has_key(leads, 'segment')
    let lead = has_key(leads, 'body') ? leads.body : leads.segment
    return has_key(places, 'head') ? [situation . ' led', lead, step] : ['', lead, 0]
  elseif frame.after ==# 'infix' || frame.after ==# 'keyword'
    return [situation, places.segment, 0]
  elseif frame.kind[0] ==# '%' && frame.after ==# 'start' && frame.kind !~# 'query'
    return [situation, frame.kind ==# '%mode' ? places.first : get(places, 'argument', places.first), 0]
  endif
  return [situation, places.base, step]
endfunction

" The line before ended with an infix, a keyword, `:`, `=` or an opening bracket.
function! s:rule_for_segment(frame, situation, step) abort
  let [places, leads] = [a:frame.places, a:frame.leads]
  if has_key(leads, a:frame.last)
    return [a:situation, leads[a:frame.last], a:step]
  elseif has_key(leads, 'premise')
    return ['', leads.premise, 0]
  elseif a:frame.last ==# 'infix' && has_key(places, 'first')
    return [a:situation, places.first, 0]
  endif
  return [a:situation, a:frame.kind =~# '^[[({]' ? places.base : places.margin, a:step]
endfunction

function! s:follows_header(lnum) abort
  return elf#declaration#is_header(elf#code#neighbour(a:lnum, -1)[1])
endfunction

" While `=` walks down a range, b:changedtick stands still, and each line is read once.
function! s:layout_before(lnum, infix) abort
  let known = get(b:, 'elf_layout', {})
  let key = [b:changedtick, a:infix]
  if get(known, 'key', []) !=# key || known.next > a:lnum || known.next < a:lnum - s:STRETCH
    let known = extend(s:reader(a:lnum, a:infix), {'key': key})
    let b:elf_layout = known
  endif
  call s:read_up_to(known, a:lnum)
  return known.layout
endfunction

" A reader that stands at the start of the last declaration before line {lnum}.
function! s:reader(lnum, infix) abort
  let start = elf#declaration#previous_start([a:lnum, 1])
  let [next, column] = empty(start) ? [a:lnum, 1] : start
  return {'layout': elf#layout#new(a:infix), 'next': next, 'from': column - 1}
endfunction

function! s:read_up_to(reader, lnum) abort
  while a:reader.next < a:lnum
    let code = elf#code#line(a:reader.next)
    if !empty(a:reader.layout.frames) && elf#declaration#interrupts(a:reader.next, code)
      let a:reader.layout.frames = []
    endif
    call elf#layout#read(a:reader.layout, getline(a:reader.next), code, a:reader.from)
    let [a:reader.next, a:reader.from] = [a:reader.next + 1, 0]
  endwhile
endfunction

" Who aligns arguments in one situation is taken to do so in those too rare to judge.
function! s:habit(habits, situation) abort
  let aligned = ['argument', 0]
  return get(a:habits, a:situation, a:situation =~# 'applied' && index(values(a:habits), aligned) >= 0 ? aligned : [])
endfunction

" For each situation in which this buffer mostly departs from the rule: [name of a place, offset].
" The habits are learned again once the buffer has grown or shrunk by a quarter.
function! s:habits(infix) abort
  if !exists('b:elf_habits') || 4 * abs(line('$') - b:elf_habits.size) > b:elf_habits.size
    let polls = {}
    let stride = max([s:STRETCH, line('$') / s:STRETCHES])
    for top in range(1, line('$'), stride)
      call s:poll(polls, top, min([top + s:STRETCH - 1, line('$')]), a:infix)
    endfor
    call filter(polls, 'v:val.lines >= s:MIN_VOTES')
    let b:elf_habits = {'size': line('$'), 'chosen': map(polls, 's:winner(v:val)')}
  endif
  return b:elf_habits.chosen
endfunction

function! s:poll(polls, top, bottom, infix) abort
  let reader = s:reader(a:top, a:infix)
  " A stretch deep inside one declaration would cost more than it tells.
  for lnum in reader.next < a:top - 5 * s:STRETCH ? [] : range(a:top, a:bottom)
    call s:read_up_to(reader, lnum)
    let code = elf#code#line(lnum)
    if empty(reader.layout.frames) || code !~# '\S' || elf#declaration#interrupts(lnum, code)
      continue
    endif
    let [situation, place, offset] = s:rule(reader.layout, lnum, code)
    let places = reader.layout.frames[-1].places
    " Text with no indentation at all shows no habit.
    if empty(situation) || indent(lnum) <= elf#layout#column(places.margin)
      continue
    endif
    let poll = extend(a:polls, {situation: {'lines': 0, 'rule': 0, 'votes': {}}}, 'keep')[situation]
    call s:vote(poll, indent(lnum), places, elf#layout#column(place) + offset)
  endfor
endfunction

function! s:vote(poll, indent, places, ruled) abort
  let a:poll.lines += 1
  let a:poll.rule += a:indent == a:ruled
  for [name, place] in items(a:places)
    let choice = name . ' ' . (a:indent - elf#layout#column(place))
    let a:poll.votes[choice] = get(a:poll.votes, choice, 0) + 1
  endfor
endfunction

function! s:winner(poll) abort
  let most = max(a:poll.votes)
  if most <= a:poll.rule || most < s:MIN_VOTES || 3 * most <= a:poll.lines
    return []
  endif
  let [name, offset] = split(sort(keys(filter(a:poll.votes, 'v:val == most')))[0])
  return [name, str2nr(offset)]
endfunction
