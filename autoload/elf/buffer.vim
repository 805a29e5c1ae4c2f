" Buffer-local settings that a change of filetype takes back.

function! elf#buffer#on_undo(command) abort
  let step = 'execute ' . string(a:command)
  let b:undo_ftplugin = empty(get(b:, 'undo_ftplugin', '')) ? step : b:undo_ftplugin . ' | ' . step
endfunction

" Defines <Plug>({name}), and maps {keys} to it unless the user has other keys for it or wants none.
" With a condition, the action runs only if that holds, and is cancelled otherwise.
function! elf#buffer#map(modes, keys, name, action, ...) abort
  let plug = '<Plug>(' . a:name . ')'
  let [flag, action] = a:0 ? ['<expr>', printf("%s ? '%s' : '<Esc>'", a:1, a:action)] : ['', a:action]
  for mode in split(a:modes, '\zs')
    execute mode . 'noremap <buffer> <silent>' flag plug action
    call elf#buffer#on_undo('silent! ' . mode . 'unmap <buffer> ' . plug)
    if !get(g:, 'elf_no_mappings', 0) && !hasmapto(plug, mode)
      execute mode . 'map <buffer>' a:keys plug
      call elf#buffer#on_undo('silent! ' . mode . 'unmap <buffer> ' . a:keys)
    endif
  endfor
endfunction
