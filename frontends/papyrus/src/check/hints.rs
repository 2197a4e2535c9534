//! What to tell someone who uses a name that other languages predefine.

pub fn for_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "void" => "`void` can only be a function's result",
        "double" | "f32" | "f64" | "number" => "the type for fractions is `float`",
        "i32" | "long" | "integer" => "the type for whole numbers is `int`",
        "boolean" => "the type for `true` and `false` is `bool`",
        "string" | "str" | "String" | "char" => {
            "a string can only be the first argument of `load_canvas` or `param`"
        }
        "canvas" | "image" => "a canvas is no value: `create_canvas` puts one on a stack",
        _ => return None,
    })
}

pub fn for_function(name: &str) -> Option<&'static str> {
    Some(match name {
        "print" | "println" | "printf" => "Papyrus has no text output; draw the value instead",
        "pow" => "write `x ^ y`",
        "atan" => "write `atan2(x, 1.0)`",
        "ln" => "write `log(x)`",
        "frac" => "write `fract(x)`",
        "lerp" | "lerpColor" => "`mix(a, b, t)` mixes floats or colours",
        "constrain" | "saturate" => "write `clamp(x, low, high)`",
        "length" | "dist" | "hypot" => "write `sqrt(x * x + y * y)`",
        "range" => "`range` stands only in the head of a loop: `for (i in range(10)) { ... }`",
        "round" => "write `floor(x + 0.5)`",
        "mod" | "fmod" => "write `a % b`",
        "not" => "write `!`",
        "rand" | "randf" | "randi" => "`random()` gives a float from 0 to below 1",
        "load" | "load_image" | "loadImage" => {
            "`load_canvas(\"photo.jpg\")` makes a canvas of an image"
        }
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
