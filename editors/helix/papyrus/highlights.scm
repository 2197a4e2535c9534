(comment) @comment
(number) @constant.numeric
(string) @string
((name) @function . (open))
((name) @constant.builtin (#any-of? @constant.builtin "true" "false"))
((name) @type.builtin (#any-of? @type.builtin "int" "float" "bool" "color"))
((name) @keyword
  (#any-of? @keyword
    "import" "as" "pub" "def" "fn" "const" "if" "else" "while" "for" "in" "break" "continue" "return" "subcanvas"))
