if exists('b:current_syntax')
  finish
endif
let b:current_syntax = 'gbc'

syntax match gbcNumber /[0-9.]/
syntax match gbcStatement /[Li{@AU;()]/
syntax match gbcType /[#<dPCHKptrS]/
syntax match gbcFunction /[!nN&|IXsoTEOY_`"\\qa]/

highlight default link gbcNumber Number
highlight default link gbcStatement Statement
highlight default link gbcType Type
highlight default link gbcFunction Function
