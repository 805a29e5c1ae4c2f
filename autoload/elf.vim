" The functions that options name. Plain Vim has no host, and gets what needs none.

function! elf#statusline() abort
  if &filetype !=# 'twelf' && &filetype !=# 'twelfconfig'
    return ''
  endif
  let parts = has('nvim-0.7') ? luaeval("require('elf.status').parts()") : []
  if &filetype ==# 'twelf'
    call add(parts, elf#declaration#name())
  endif
  return join(filter(parts, 'v:val !=# ""'), ' | ')
endfunction

" Vim's idea of a word leaves out symbols such as ℕ, and CTRL-] doubles a backslash or takes `/\` for a pattern.
function! elf#tagfunc(pattern, flags, info) abort
  let exact = has('nvim-0.7') ? luaeval("require('elf.definition').tags(_A[1], _A[2])", [a:pattern, a:flags]) : []
  if !empty(exact)
    return exact
  endif
  let letter = elf#lexicon#letter()
  let name = a:flags =~# 'c' && a:flags !~# 'i' ? matchstr(getline('.'), letter . '*\%' . col('.') . 'c' . letter . '\+') : ''
  let tags = empty(name) ? [] : filter(taglist('^\V' . escape(name, '\') . '\$', expand('%:p')), 'v:val.name ==# name')
  return empty(tags) ? v:null : tags
endfunction

function! elf#omnifunc(findstart, base) abort
  return luaeval("require('elf.complete').omnifunc(_A[1], _A[2])", [a:findstart, a:base])
endfunction
