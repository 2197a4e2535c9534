//! What to tell someone who uses a name that other languages predefine.

pub fn for_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "void" => "`void` can only be a function's result",
        "double" | "f32" | "f64" | "number" => "the type for fractions is `float`",
        "i32" | "long" | "integer" => "the type for whole numbers is `int`",
        "boolean" => "the type for `true` and `false` is `bool`",
        "string" | "str" | "String" | "char" => "Papyrus has no text",
        "canvas" | "image" => "a canvas is no value: `create_canvas` puts one on a stack",
        _ => return None,
    })
}

pub fn for_function(name: &str) -> Option<&'static str> {
    Some(match name {
        "print" | "println" | "printf" => "Papyrus has no text output; draw the value instead",
        "sqrt" => "write `x ^ 0.5`",
        "pow" => "write `x ^ y`",
        "exp" => "write `2.7182817 ^ x`",
        "tan" => "write `sin(x) / cos(x)`",
        "round" => "write `floor(x + 0.5)`",
        "mod" => "write `a % b`",
        "not" => "write `!`",
        "abs" | "min" | "max" | "clamp" => "it isn't built in; define it with `if` and `return`",
        "rand" | "random" => "Papyrus has no random numbers; scramble an int with `*` and `%`",
        "color" => "`rgb(r, g, b)` and `rgba(r, g, b, a)` make a colour",
        "set" | "set_pixel" | "pixel" | "point" | "plot" => "`put(x, y, col)` sets a pixel",
        "get" | "get_pixel" => "`sample(x, y)` reads a pixel",
        "background" | "clear" => "`fill(col)` covers the whole canvas",
        "rect" | "rectangle" => "write `subcanvas(x, y, w, h) { fill(col); }`",
        "line" | "circle" | "ellipse" => "no shapes are built in; `put` their pixels in a loop",
        "size" | "canvas" => "`create_canvas(w, h)` makes a canvas",
        "save" | "show" => "`save_canvas()` outputs the canvas",
        _ => return None,
    })
}

pub fn for_variable(name: &str) -> Option<&'static str> {
    Some(match name {
        "break" | "continue" => "a loop ends by its condition, or by `return`",
        "not" => "write `!`",
        _ if matches!(name.len(), 6 | 8) && name.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
            "a colour starts with `#`"
        }
        _ => return None,
    })
}

/// The literal for a constant.
pub fn literal(name: &str) -> Option<&'static str> {
    Some(match name.to_ascii_lowercase().as_str() {
        "pi" => "3.1415927",
        "tau" => "6.2831855",
        "black" => "#000000ff",
        "white" => "#ffffffff",
        "gray" | "grey" => "#808080ff",
        "red" => "#ff0000ff",
        "green" => "#00ff00ff",
        "blue" => "#0000ffff",
        "yellow" => "#ffff00ff",
        "cyan" => "#00ffffff",
        "magenta" => "#ff00ffff",
        "orange" => "#ffa500ff",
        "transparent" => "#00000000",
        _ => return None,
    })
}
