" :UpdateRemotePlugins finds rplugin/node, and would need the global `neovim` package to read it.
if exists('g:loaded_elf_manifest') || !has('nvim-0.7')
  finish
endif
let g:loaded_elf_manifest = 1

if exists('*remote#host#Register')
  call elf#manifest#offer_host()
else
  autocmd SourcePost */autoload/remote/host.vim ++once call elf#manifest#offer_host()
endif
