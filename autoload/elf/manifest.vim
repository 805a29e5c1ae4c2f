" Lets :UpdateRemotePlugins ask our own host what to register, when ours is the only plugin for Node.
" With any other, Neovim's shared host is needed, and starts or complains as it would without us.

let s:entry = resolve(expand('<sfile>:p:h:h:h') . '/rplugin/node/elf.cjs')

function! elf#manifest#offer_host() abort
  if !remote#host#IsRunning('node')
    call remote#host#Register('node', '*', function('s:start_host'))
  endif
endfunction

function! s:start_host(host) abort
  let others = filter(nvim_get_runtime_file('rplugin/node/*', v:true), 'resolve(v:val) !=# s:entry')
  let [node, launcher, root] = luaeval(
        \ "{ require('elf.host').node() or '', require('elf.host').launcher, require('elf.host').root }")
  " The manifest is written with a host of its own name, which is stopped afterwards.
  if a:host.name ==# 'node' || !empty(others) || empty(node)
    return provider#node#Require(a:host)
  endif
  return jobstart([node, launcher], {'rpc': v:true, 'cwd': root})
endfunction
