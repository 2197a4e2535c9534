//! What to tell someone who uses a name that other languages predefine.

const NO_VECTORS: &str = "there are no vectors: keep a `float` for each part, or a `color`";

pub fn for_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "void" => "`void` can only be a function's result",
        "double" | "f32" | "f64" | "number" => "the type for fractions is `float`",
        "i32" | "long" | "integer" => "the type for whole numbers is `int`",
        "boolean" => "the type for `true` and `false` is `bool`",
        "string" | "str" | "String" | "char" => {
            "a string can only be the first argument of `load_canvas` or `param`"
        }
        "vec2" | "vec3" | "vec4" => NO_VECTORS,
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
        "vec2" | "vec3" | "vec4" | "dot" | "cross" | "normalize" => NO_VECTORS,
        "smoothstep" => {
            "with `t: float = clamp((x - a) / (b - a), 0.0, 1.0);` it is `t * t * (3.0 - 2.0 * t)`"
        }
        "step" | "sign" => "choose the value with `if`",
        "radians" | "degrees" => "an angle in radians is `degrees * 3.1415927 / 180.0`",
        "tanh" => "write `1.0 - 2.0 / (exp(2.0 * x) + 1.0)`",
        "exp2" | "log2" | "log10" => "write `2.0 ^ x`, or `log(x) / log(base)`",
        "hsv" | "hsb" | "hsla" => {
            "`hsl(h, s, l)` takes a hue in degrees, and the others from 0 to 100"
        }
        "texture" | "texture2D" => "`sample_below(x, y)` reads the canvas under the top one",
        "length" | "dist" | "distance" | "hypot" => "write `sqrt(x * x + y * y)`",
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
        "tau" | "two_pi" => "6.2831855",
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
