if exists('b:current_syntax')
  finish
endif
let b:current_syntax = 'g2d'

syntax keyword g2dStatement fn if else while switch case default return for in break continue import
syntax keyword g2dConstant true false null
syntax match g2dNumber /\<\d\+\(\.\d\+\)\?\>/
syntax match g2dFunction /\<\h\w*\ze\s*(/
syntax match g2dComment +\(//\|#\).*+
syntax region g2dString start=/"/ skip=/\\./ end=/"/
syntax sync fromstart

highlight default link g2dStatement Statement
highlight default link g2dConstant Constant
highlight default link g2dNumber Number
highlight default link g2dFunction Function
highlight default link g2dComment Comment
highlight default link g2dString String
