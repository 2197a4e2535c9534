" :make checks the current file and fills the quickfix list.
let current_compiler = 'gfxc'

CompilerSet makeprg=gfxc\ check\ --diagnostic-format\ short\ --\ %:S
CompilerSet errorformat=%f:%l:%c:\ %trror%m,%f:%l:%c:\ %tarning%m
