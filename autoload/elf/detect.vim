" Tells Elf's and Twelf's files from other programs' files of the same names.

let s:SAMPLE_LINES = 200
let s:SAMPLE_BYTES = 1000

" Sets 'filetype' outright, since :setfiletype would yield to the built-in `cfg` and `tex`.
function! elf#detect#apply() abort
  let filetype = elf#detect#filetype(bufnr('%'), expand('%:p'))
  if empty(filetype) || (did_filetype() && &filetype ==# filetype)
    return
  endif
  " Without vim.filetype, the editor guesses at *.elf and *.quy from their first lines, and may say anything.
  let is_guessed = expand('%:e') =~? '^\%(elf\|quy\)$' && !has('nvim-0.8') && !get(g:, 'do_filetype_lua')
  if is_guessed || elf#detect#is_guess(&filetype)
    let &l:filetype = filetype
  endif
endfunction

" Whether the editor itself, or this plugin, gives this filetype to files with our names. Any other is the user's.
function! elf#detect#is_guess(filetype) abort
  return index(['', 'cfg', 'conf', 'tex', 'text', 'twelf', 'twelfconfig'], a:filetype) >= 0
endfunction

" 'twelf', 'twelfconfig', or '' for a file that is not ours. Without a loaded buffer, the disk is read.
function! elf#detect#filetype(buffer, path) abort
  let [folder, name] = [fnamemodify(a:path, ':p:h'), fnamemodify(a:path, ':t')]
  let lines = s:sample(a:buffer, a:path)
  if get(lines, 0, '') =~# '^\%x7fELF' || match(lines, '\%x00') >= 0
    return ''
  elseif name =~? '\.\%(elf\|quy\)$'
    return 'twelf'
  elseif name =~? '\.thm$'
    return s:is_theorem_file(lines, folder) ? 'twelf' : ''
  elseif name =~# '^CONFIG\|\.cfg$'
    return s:is_configuration(lines, folder, name) ? 'twelfconfig' : ''
  endif
  return ''
endfunction

" The first lines as text, even where the editor did not decode UTF-16, a byte-order mark or CR line ends.
function! s:sample(buffer, path) abort
  if bufloaded(a:buffer)
    let lines = getbufline(a:buffer, 1, s:SAMPLE_LINES)
  else
    let is_file = getftype(resolve(a:path)) ==# 'file' && filereadable(a:path)
    let lines = is_file ? readfile(a:path, '', s:SAMPLE_LINES) : []
  endif
  call map(lines, 'strpart(v:val, 0, s:SAMPLE_BYTES)')
  let text = join(lines, "\r")
  " A NUL in a buffer reads as "\n". In UTF-16 one stands beside each ASCII character.
  if text =~# '^.\{,3}\%([\t\r -~]\n\)\{4}' && text !~# '\n\n\n\n'
    let text = substitute(text, '\n', '', 'g')
  endif
  return split(substitute(text, '^[^\x01-\x7f]\+\ze[-%[:alnum:]]', '', ''), "\r")
endfunction

" 1 for Twelf, 0 for Abella, TeX or anything else, -1 where there are only comments.
function! s:judge_theorems(lines) abort
  let directive = '%\%({\|' . elf#lexicon#directives() . '\)'
  let code = filter(copy(a:lines), {_, line -> line =~# '^\s*\%([^%[:space:]]\|' . directive . '\)'})
  let twelf = '^\s*\%(' . directive . '\|' . elf#lexicon#name() . '\s*\%(:\|\s=\s\)\)'
  let foreign = '\C^\s*\%(/\*\|\\\a\|\%(Specification\|Import\|Theorem\|\%(Co\)\=Define'
        \ . '\|Kind\|Type\|Set\|Query\|Close\|Split\)\>\)'
  if empty(code)
    return -1
  endif
  return code[0] =~# twelf || (match(code, foreign) < 0 && match(code, twelf . '\|^\s*:') >= 0)
endfunction

function! s:is_theorem_file(lines, folder) abort
  let verdict = s:judge_theorems(a:lines)
  for neighbour in verdict < 0 ? s:files(a:folder, '\.thm$')[:4] : []
    let verdict = s:judge_theorems(readfile(neighbour, '', s:SAMPLE_LINES))
    if verdict >= 0
      break
    endif
  endfor
  return verdict != 0
endfunction

function! s:is_configuration(lines, folder, name) abort
  let entries = filter(map(copy(a:lines), {_, line -> trim(substitute(line, '\%(^\|\s\)%.*', '', ''))}), 'len(v:val)')
  let ours = len(filter(copy(entries), {_, entry -> s:is_entry(entry, a:folder)}))
  if ours > 0
    return 2 * ours >= len(entries) && match(entries, '^\[.*\]$') < 0
  endif
  " Nothing here speaks for or against, so the name and the neighbours decide.
  if match(entries, '^\%([^=:]*\.\%(elf\|quy\|thm\)$\)\@!') >= 0
    return 0
  elseif a:name ==# 'CONFIG' || a:name ==# 'sources.cfg'
    return !filereadable(a:folder . '/buildout.cfg')
  endif
  return empty(entries) && !empty(filter(s:files(a:folder, '\.\%(elf\|quy\)$')[:4], 's:is_text(v:val)'))
endfunction

" `load kernel.elf` is another program's command unless a file has that whole name.
function! s:is_entry(entry, folder) abort
  if a:entry =~# '^-\%(static\|dynamic\|query\)\s\+\S'
    return a:entry !~# '^\S\+\s\+-'
  endif
  return a:entry =~? '\.\%(elf\|quy\|thm\|cfg\)$'
        \ && (a:entry !~# '[[:space:]=#]' || filereadable(a:folder . '/' . tr(a:entry, '\', '/')))
endfunction

function! s:is_text(path) abort
  return get(readfile(a:path, 'b', 1), 0, '') !~# '^\%x7fELF'
endfunction

function! s:files(folder, pattern) abort
  let names = []
  silent! let names = readdir(a:folder)
  return filter(map(filter(names, 'v:val =~# a:pattern'), 'a:folder . "/" . v:val'), 'filereadable(v:val)')
endfunction
