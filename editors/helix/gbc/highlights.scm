(number) @constant.numeric
(control) @keyword
(drawing) @type
(prefix) @function
