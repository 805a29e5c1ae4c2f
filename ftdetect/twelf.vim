" This runs at every start-up, so the work waits in autoload/elf/detect.vim.
autocmd BufNewFile,BufRead *.elf,*.quy,*.thm,*.cfg,CONFIG* call elf#detect#apply()

if has('nvim-0.8')
  autocmd BufReadPre *.thm,*.cfg ++once call elf#detect#precede_builtin()
endif
