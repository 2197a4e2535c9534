" File types, highlighting and :make, in Vim or Neovim. .ci/editors runs this.

scriptencoding utf-8

for [name, type, program, first_word, column] in [
      \ ['my art.g2d', 'g2d', 'if nope {}', 'Statement', 4],
      \ ['wide.g2d', 'g2d', "if\t\"😀é\" == nope {}", 'Statement', 16],
      \ ['a.PPRS', 'papyrus', 'def main() { nope(); }', 'Statement', 14],
      \ ['a.svgger', 'svgger', 'program P { nope. }', 'Statement', 13],
      \ ['a.gbc', 'gbc', 'p1,1 dz', 'Type', 7]]
  let path = tempname() . name
  call writefile([program], path)
  execute 'edit' fnameescape(path)
  call assert_equal(type, &filetype)
  call assert_equal(type . first_word, synIDattr(synID(1, 1, 1), 'name'))

  silent make!
  let errors = filter(getqflist(), 'v:val.type ==? "e"')
  call assert_equal([[bufnr(), 1, column]], map(errors, '[v:val.bufnr, v:val.lnum, v:val.col]'), name)
endfor

if v:errmsg != '' || !empty(v:errors)
  call writefile([v:errmsg] + v:errors, '/dev/stderr')
  cquit
endif
quitall!
