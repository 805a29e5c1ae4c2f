" The editor's half of bench/editing.ts: measures $ELF_BENCH/request.json into $ELF_BENCH/result.json.
let &runtimepath = escape(expand('<sfile>:p:h:h'), ',\') . ',' . $VIMRUNTIME
set encoding=utf-8 noswapfile nomore shortmess+=atOoF lines=50 columns=120
filetype plugin indent on

function! s:open(file) abort
  silent! bwipeout!
  silent execute 'edit' fnameescape(a:file)
  setlocal noreadonly
endfunction

function! s:indents() abort
  return map(range(1, line('$')), 'indent(v:val)')
endfunction

function! s:count(tally, kept) abort
  let a:tally.lines += 1
  let a:tally.kept += a:kept
endfunction

function! s:shares(files) abort
  let result = {'spaces': {'lines': 0, 'kept': 0}, 'tabs': {'lines': 0, 'kept': 0}, 'unstable': 0}
  for file in a:files
    call s:open(file)
    let [lines, before] = [getline(1, '$'), s:indents()]
    silent normal! gg=G
    let after = s:indents()
    for index in range(len(lines))
      if lines[index] =~# '^\s\+\S' && elf#code#line(index + 1) =~# '\S'
        call s:count(lines[index] =~# '^ *\t' ? result.tabs : result.spaces, before[index] == after[index])
      endif
    endfor
    " As if the file were saved and opened again.
    setlocal filetype=twelf
    silent normal! gg=G
    let result.unstable += len(filter(s:indents(), 'v:val != after[v:key]'))
  endfor
  return result
endfunction

function! s:milliseconds(command) abort
  let start = reltime()
  silent execute a:command
  return 1000 * reltimefloat(reltime(start))
endfunction

" The median of a command's times at 25 places.
function! s:median(prepare, command) abort
  let times = []
  for place in range(1, 25)
    call cursor(place * line('$') / 26, 1)
    silent execute a:prepare
    call add(times, s:milliseconds(a:command))
  endfor
  return sort(times, 'f')[12]
endfunction

function! s:times(file) abort
  syntax on
  call s:open(a:file)
  redraw
  let edit = 'redraw | call setline(".", getline(".") . " ")'
  return [
        \ ['first jump to the end, drawn', s:milliseconds('execute "normal! G" | redraw')],
        \ ['a later jump, drawn', s:median('', 'redraw')],
        \ ['an edit, drawn', s:median(edit, 'redraw')],
        \ ['marking bound variables, drawn', s:median(edit, 'call elf#bound#refresh() | redraw')],
        \ ['elf#declaration#name() after an edit', s:median(edit, 'call elf#declaration#name()')],
        \ ['the first indent of a continuation line', s:milliseconds('call search(''^\s\+<-'', "w") | normal! ==')],
        \ ['indenting a line after an edit', s:median('call search(''^\s\+\S'', "w") | ' . edit, 'normal! ==')],
        \ ['gg=G', s:milliseconds('normal! gg=G')],
        \ ]
endfunction

let s:request = json_decode(join(readfile($ELF_BENCH . '/request.json')))
try
  if has_key(s:request, 'step')
    let g:elf_indent = s:request.step
  endif
  let s:result = has_key(s:request, 'files') ? s:shares(s:request.files) : s:times(s:request.file)
catch
  let s:result = {'error': v:exception . ' at ' . v:throwpoint}
endtry
call writefile([json_encode(s:result)], $ELF_BENCH . '/result.json')
qall!
