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

function! elf#omnifunc(findstart, base) abort
  return luaeval("require('elf.complete').omnifunc(_A[1], _A[2])", [a:findstart, a:base])
endfunction
