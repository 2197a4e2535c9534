if exists('b:current_syntax')
  finish
endif
let b:current_syntax = 'svgger'

syntax case ignore
syntax keyword svggerStatement PROGRAM FUNCTION REPEAT
syntax match svggerNumber /\<\d\+\>/
syntax match svggerFunction /\<\a\w*\ze\s*[(.]/
syntax match svggerComment +//.*+
syntax region svggerComment start=+/\*+ end=+\*/+
syntax sync fromstart

highlight default link svggerStatement Statement
highlight default link svggerNumber Number
highlight default link svggerFunction Function
highlight default link svggerComment Comment
