" The file that a line of a configuration lists.

" Opens it with {command}. The name goes through no expansion: `$HOME`, `*` and backticks are its characters.
function! elf#entry#open(command) abort
  let names = s:readings(getline('.'))
  if empty(names)
    return s:complain('This line lists no file')
  endif
  let folders = [expand('%:p:h'), fnamemodify(resolve(expand('%:p')), ':h')]
  for name in names
    for path in name =~# '^\%(/\|\a:[/\\]\)' ? [name] : map(copy(folders), 'v:val . "/" . name')
      if filereadable(path)
        return s:open(a:command, path)
      endif
    endfor
  endfor
  call s:complain(printf('Cannot find %s beside %s', names[0], expand('%:t')))
endfunction

" A name may hold blanks, `%` and backslashes, which also begin comments and part folders. What exists decides.
function! s:readings(line) abort
  let text = substitute(trim(a:line), '^-\%(static\|dynamic\|query\)\%(\s\+\|$\)', '', '')
  if text =~# '^\%(%\|$\)'
    return []
  endif
  let plain = substitute(text, '\s\+%.*', '', '')
  let names = [plain, text, matchstr(text, '^[^%]*'), matchstr(text, '^\S*'), substitute(plain, '^"\(.*\)"$', '\1', '')]
  return names + map(copy(names), {_, name -> tr(name, '\', '/')})
endfunction

function! s:open(command, path) abort
  try
    execute a:command fnameescape(a:path)
  catch /^Vim(\a\+):E3[67]:/
    call s:complain(matchstr(v:exception, 'E3.*'))
  endtry
endfunction

function! s:complain(message) abort
  echohl ErrorMsg
  echomsg a:message
  echohl None
endfunction
