(comment) @comment
(number) @constant.numeric
(string) @string
((name) @function . (open))
((name) @constant.builtin (#any-of? @constant.builtin "true" "false" "null"))
((name) @keyword
  (#any-of? @keyword
    "fn" "if" "else" "while" "switch" "case" "default" "return" "for" "in" "break" "continue" "import"))
