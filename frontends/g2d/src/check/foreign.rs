//! Names that mean something in another language, or in another drawing library.

use gfxc_frontend::report::foreign_habit;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

/// The error for `name`, if it is one of them.
pub fn foreign_name(name: &str, span: Span) -> Option<Diagnostic> {
    let habit = |help: &str| foreign_habit(span, format!("g2D has no `{name}`"), help);
    match twin(name) {
        Some(twin) => Some(habit(&format!("write `{twin}`")).with_fix(span, twin)),
        None => advice(name).map(habit),
    }
}

/// What can stand in its place.
fn twin(name: &str) -> Option<&'static str> {
    Some(match name {
        "nil" | "None" | "undefined" => "null",
        "True" => "true",
        "False" => "false",
        "TAU" => "TWO_PI",
        "round" | "parseInt" => "int",
        "parseFloat" => "float",
        "string" | "String" | "toString" => "str",
        "length" => "len",
        "typeof" => "type",
        "random" | "rand" => "randf",
        "randint" => "randi",
        "createCanvas" => "size",
        "lineWidth" | "strokeWidth" => "strokeWeight",
        "setLineDash" => "dashes",
        "pushMatrix" => "push",
        "popMatrix" | "restore" => "pop",
        "resetMatrix" | "resetTransform" => "identity",
        "vertex" => "lineTo",
        "textSize" => "fontSize",
        "fillText" => "text",
        "loadImage" => "imageGet",
        "drawImage" => "imageAt",
        _ => return None,
    })
}

fn advice(name: &str) -> Option<&'static str> {
    Some(match name {
        "break" => "put the test in the loop's condition, or `return`; a `case` ends by itself",
        "continue" => "put the rest of the loop's body in an `if`",
        "let" | "var" | "const" => "a variable is made with `name := value`",
        "do" | "loop" | "repeat" | "range" => "the only loop is `while (condition) { ... }`",
        "then" | "begin" | "end" => "a block is written `{ ... }`",
        "in" => "look for the element in a loop, or test `hash[key] != null`",
        "lambda" => "a function is written `fn(x) { ... }`",
        "import" | "require" => "a program is one file, and the built-ins are always there",
        "Math" | "math" | "ctx" | "context" => "the built-ins need no prefix",
        "console" | "fmt" => "write `print(...)` or `printf(...)`",
        "println" | "puts" => "write `print(value, \"\\n\")`",
        "floor" | "ceil" => "`int(x)` rounds to the nearest int, and `x - x % 1` towards zero",
        "mod" => "a remainder is `a % b`",
        "tan" => "write `sin(x) / cos(x)`",
        "asin" => "write `atan2(x, sqrt(1 - x * x))`",
        "acos" => "write `atan2(sqrt(1 - x * x), x)`",
        "exp" => "write `pow(2.718281828459045, x)`",
        "dist" => "write `hypot(x2 - x1, y2 - y1)`",
        "constrain" | "clamp" => "write `min(max(x, low), high)`",
        "background" => "set a `fillColor`, then call `clear()`",
        "color" | "fillStyle" | "strokeStyle" => "`fillColor` and `strokeColor` set the colours",
        "noFill" | "noStroke" => "a path is painted only by the `fill()` or `stroke()` after it",
        "square" | "fillRect" | "strokeRect" => "call `rect(x, y, w, h)`, then paint the path",
        "bezier" | "bezierCurveTo" => "the only curve is `quadraticCurveTo(cx, cy, x, y)`",
        "save" => "`push()` saves the pen and the matrix, and `snapshot()` the picture",
        _ => return None,
    })
}
