" A plugin manager that was told to load this plugin for the filetype `elf` would wait for ever: that name is
" Applix's, and ours are `twelf` and `twelfconfig`.

let s:root = resolve(expand('<sfile>:p:h:h:h'))
let s:has_warned = 0

" Called when one of our filetypes is set and the plugin is not loaded.
function! elf#manager#load() abort
  if !exists('#FileType#elf')
    return
  endif
  for [name, folder] in s:lazy_plugins_for_elf()
    if resolve(folder) ==# s:root
      call luaeval("require('lazy').load({ plugins = { _A } })", name)
    endif
  endfor
  if exists('g:loaded_elf')
    let &l:filetype = &filetype
  else
    " The manager's own autocommand for this filetype may be yet to run.
    call timer_start(0, function('s:warn'))
  endif
endfunction

" The name and folder of each plugin that lazy.nvim has with `ft = 'elf'`.
function! s:lazy_plugins_for_elf() abort
  let plugins = luaeval('package.loaded.lazy and vim.tbl_map(function(plugin)'
        \ . ' return { plugin.name, plugin.dir, type(plugin.ft) ~= "function" and plugin.ft or {} }'
        \ . ' end, require("lazy").plugins()) or {}')
  return map(filter(plugins, 'index(flatten([v:val[2]]), "elf") >= 0'), 'v:val[:1]')
endfunction

function! s:warn(timer) abort
  if !exists('g:loaded_elf') && !s:has_warned
    let s:has_warned = 1
    echohl WarningMsg
    echomsg 'elf.nvim is not loaded: its filetype is "twelf", not "elf".'
    echohl None
  endif
endfunction
