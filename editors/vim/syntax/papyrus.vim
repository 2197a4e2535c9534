if exists('b:current_syntax')
  finish
endif
let b:current_syntax = 'papyrus'

syntax keyword papyrusStatement import as pub def fn if else while return subcanvas
syntax keyword papyrusStatement const for in break continue
syntax keyword papyrusType int float bool color
syntax keyword papyrusBoolean true false
syntax match papyrusNumber /\<\d\+\(\.\d\+\)\?\>\|#\x\{8}\>/
syntax match papyrusFunction /\<\h\w*\ze\s*(/
syntax match papyrusComment +//.*+
syntax match papyrusString /"[^"]*"/

highlight default link papyrusStatement Statement
highlight default link papyrusType Type
highlight default link papyrusBoolean Boolean
highlight default link papyrusNumber Number
highlight default link papyrusFunction Function
highlight default link papyrusComment Comment
highlight default link papyrusString String
