(comment) @comment
(number) @constant.numeric
((name) @function . (open))
((name) @keyword (#match? @keyword "(?i)^(PROGRAM|FUNCTION|REPEAT)$"))
