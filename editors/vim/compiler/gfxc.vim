" :make checks the current file and fills the quickfix list.
let current_compiler = 'gfxc'

CompilerSet makeprg=gfxc\ check\ --diagnostic-format\ short\ --\ %:S
CompilerSet errorformat=%f:%l:%c:\ %trror%m,%f:%l:%c:\ %tarning%m

" gfxc counts columns in characters, and Vim in bytes.
function! s:CountBytes(entry) abort
  if a:entry.valid
    call bufload(a:entry.bufnr)
    let line = get(getbufline(a:entry.bufnr, a:entry.lnum), 0, '')
    let a:entry.col = strlen(strcharpart(line, 0, a:entry.col - 1)) + 1
  endif
  return a:entry
endfunction

augroup gfxc_make
  autocmd!
  autocmd QuickFixCmdPost make if &makeprg =~# '^gfxc '
        \ | call setqflist([], 'r', {'items': map(getqflist(), 's:CountBytes(v:val)')})
        \ | endif
augroup END
