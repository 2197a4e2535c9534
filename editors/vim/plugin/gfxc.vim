" This isn't in ftdetect/, which is missed if a system's vimrc has already turned file types on.
augroup gfxc_filetypes
  autocmd!
  autocmd BufNewFile,BufRead *.g2d\c setlocal filetype=g2d
  autocmd BufNewFile,BufRead *.pprs\c setlocal filetype=papyrus
  autocmd BufNewFile,BufRead *.svgger\c setlocal filetype=svgger
  autocmd BufNewFile,BufRead *.gbc\c setlocal filetype=gbc
  autocmd FileType g2d,papyrus,svgger,gbc compiler gfxc
  autocmd FileType g2d,papyrus,svgger setlocal commentstring=//\ %s
augroup END
