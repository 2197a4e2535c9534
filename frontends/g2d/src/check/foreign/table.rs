//! What g2D has in place of the names of p5.js, HTML canvas, JavaScript, Python and its own early
//! versions.

use gfxc_ir::program::Kinds;

/// What other languages put before a dot and a function's name.
pub const NAMESPACES: [&str; 8] =
    ["Math", "math", "ctx", "context", "p5", "console", "random", "Object"];

pub const NO_PREFIX: &str = "the built-ins are always there, and need no prefix";

/// The calls that can be left out, since g2D works that way already.
pub const NEEDLESS: [&str; 6] =
    ["noFill", "noStroke", "noLoop", "smooth", "pixelDensity", "frameRate"];

/// The name that can stand in the place of `name`.
pub fn synonym(name: &str) -> Option<&'static str> {
    Some(match name {
        "nil" | "None" | "undefined" => "null",
        "True" => "true",
        "False" => "false",
        "TAU" | "tau" => "TWO_PI",
        "pi" => "PI",
        "E" => "exp(1)",
        "Infinity" | "inf" => "(1.0 / 0)",
        "windowWidth" | "innerWidth" => "WIDTH",
        "windowHeight" | "innerHeight" => "HEIGHT",
        "ROUND" => "\"round\"",
        "SQUARE" => "\"butt\"",
        "PROJECT" => "\"square\"",
        "MITER" => "\"miter\"",
        "BEVEL" => "\"bevel\"",
        "BLEND" => "\"normal\"",
        "MULTIPLY" => "\"multiply\"",
        "SCREEN" => "\"screen\"",
        "OVERLAY" => "\"overlay\"",
        "DARKEST" => "\"darken\"",
        "LIGHTEST" => "\"lighten\"",
        "DIFFERENCE" => "\"difference\"",
        "ADD" => "\"add\"",

        "console.log" | "println" | "puts" => "print",
        "parseInt" => "int",
        "parseFloat" | "Number" => "float",
        "string" | "String" | "toString" => "str",
        "length" => "len",
        "typeof" => "type",
        "sorted" => "sort",
        "reversed" => "reverse",
        "subset" | "substring" => "slice",
        "loadStrings" => "readLines",
        "random" | "rand" | "uniform" => "randf",
        "randint" => "randi",
        "randomGaussian" | "gauss" => "randn",
        "choice" => "choose",
        "noiseSeed" | "seed" | "srand" => "randomSeed",
        "constrain" => "clamp",
        "mag" => "hypot",
        "ln" => "log",
        "mix" => "lerp",

        "createCanvas" | "resizeCanvas" | "screensize" => "size",
        "saveCanvas" | "saveFrame" => "snapshot",
        "lineWidth" | "strokeWidth" => "strokeWeight",
        "strokeCap" => "lineCap",
        "strokeJoin" => "lineJoin",
        "setLineDash" => "dashes",
        "createLinearGradient" => "linearGradient",
        "createRadialGradient" => "radialGradient",
        "pushMatrix" | "pushStyle" | "saveState" => "push",
        "popMatrix" | "popStyle" | "restore" | "restoreState" => "pop",
        "resetMatrix" | "resetTransform" => "identity",
        "rectangle" | "roundRect" => "rect",
        "beginShape" | "beginContour" => "beginPath",
        "endContour" => "closePath",
        "vertex" => "lineTo",
        "bezierVertex" | "curveTo" => "bezierCurveTo",
        "quadraticVertex" => "quadraticCurveTo",
        "textSize" | "fontsize" => "fontSize",
        "textFont" | "loadFont" => "font",
        "measureText" => "textWidth",
        "fillText" => "text",
        "loadImage" => "imageGet",
        "drawImage" => "imageAt",
        _ => return None,
    })
}

const NUMBER: Kinds = Kinds::NUMBER;
const COLOR: Kinds = Kinds::STR.union(Kinds::ARRAY);

/// A function's name, its number of arguments, what the first is, and what to write for the call.
/// The other arguments are numbers, and `$1` stands for the first. Where the first argument's kind
/// isn't known, the earlier row wins.
const CALLS: &[(&str, usize, Kinds, &str)] = &[
    ("background", 1, COLOR, "fillColor($1)  clear()"),
    ("background", 1, NUMBER, "fillColor($1, $1, $1)  clear()"),
    ("background", 3, NUMBER, "fillColor($1, $2, $3)  clear()"),
    // A translucent background lets the picture show through, which `clear` doesn't.
    ("background", 2, NUMBER, "fillColor($1, $1, $1, $2)  rect(0, 0, WIDTH, HEIGHT)  fill()"),
    ("background", 4, NUMBER, "fillColor($1, $2, $3, $4)  rect(0, 0, WIDTH, HEIGHT)  fill()"),
    ("clear", 1, COLOR, "fillColor($1)  clear()"),
    ("clear", 3, NUMBER, "fillColor($1, $2, $3)  clear()"),
    ("fill", 1, COLOR, "fillColor($1)"),
    ("fill", 1, NUMBER, "fillColor($1, $1, $1)"),
    ("fill", 2, NUMBER, "fillColor($1, $1, $1, $2)"),
    ("fill", 3, NUMBER, "fillColor($1, $2, $3)"),
    ("fill", 4, NUMBER, "fillColor($1, $2, $3, $4)"),
    ("fillColor", 1, NUMBER, "fillColor($1, $1, $1)"),
    ("fillColor", 2, NUMBER, "fillColor($1, $1, $1, $2)"),
    ("stroke", 1, COLOR, "strokeColor($1)"),
    ("stroke", 1, NUMBER, "strokeColor($1, $1, $1)"),
    ("stroke", 2, NUMBER, "strokeColor($1, $1, $1, $2)"),
    ("stroke", 3, NUMBER, "strokeColor($1, $2, $3)"),
    ("stroke", 4, NUMBER, "strokeColor($1, $2, $3, $4)"),
    ("strokeColor", 1, NUMBER, "strokeColor($1, $1, $1)"),
    ("strokeColor", 2, NUMBER, "strokeColor($1, $1, $1, $2)"),
    ("color", 1, COLOR, "rgb($1)"),
    ("color", 1, NUMBER, "[$1, $1, $1]"),
    ("color", 2, NUMBER, "[$1, $1, $1, $2]"),
    ("color", 3, NUMBER, "[$1, $2, $3]"),
    ("color", 4, NUMBER, "[$1, $2, $3, $4]"),
    ("rgba", 4, NUMBER, "[$1, $2, $3, $4]"),
    ("red", 1, COLOR, "rgb($1)[0]"),
    ("green", 1, COLOR, "rgb($1)[1]"),
    ("blue", 1, COLOR, "rgb($1)[2]"),
    ("alpha", 1, COLOR, "rgb($1)[3]"),
    // Shapes, text and images.
    ("square", 3, NUMBER, "rect($1, $2, $3, $3)"),
    ("rect", 3, NUMBER, "rect($1, $2, $3, $3)"),
    ("fillRect", 4, NUMBER, "rect($1, $2, $3, $4)  fill()"),
    ("strokeRect", 4, NUMBER, "rect($1, $2, $3, $4)  stroke()"),
    ("bezier", 8, NUMBER, "moveTo($1, $2)  bezierCurveTo($3, $4, $5, $6, $7, $8)"),
    ("endShape", 0, Kinds::ANY, "fillAndStroke()"),
    ("endShape", 1, Kinds::ANY, "closePath()  fillAndStroke()"),
    ("scale", 1, NUMBER, "scale($1, $1)"),
    ("save", 0, Kinds::ANY, "push()"),
    ("save", 1, Kinds::STR, "snapshot($1)"),
    ("fillText", 3, Kinds::STR, "text($1, $2, $3, 0, 0)"),
    ("strokeText", 3, Kinds::STR, "textPath($1, $2, $3, 0, 0)  stroke()"),
    ("drawImage", 3, Kinds::IMAGE, "imageAt($1, $2, $3, 0, 0)"),
    ("drawImage", 5, Kinds::IMAGE, "imageRect($1, $2, $3, $4, $5)"),
    ("image", 3, Kinds::STR, "image(imageGet($1), $2, $3)"),
    ("imageAt", 3, Kinds::STR, "imageAt(imageGet($1), $2, $3)"),
    ("font", 2, Kinds::STR, "font($1)  fontSize($2)"),
    ("textFont", 2, Kinds::STR, "font($1)  fontSize($2)"),
    ("noSmooth", 0, Kinds::ANY, "imageSmoothing(false)"),
    // Values.
    ("console.log", 1, Kinds::ANY, "print($1, \"\\n\")"),
    ("println", 1, Kinds::ANY, "print($1, \"\\n\")"),
    ("random", 1, NUMBER, "randf($1)"),
    ("random", 1, Kinds::ARRAY, "choose($1)"),
    ("sq", 1, NUMBER, "pow($1, 2)"),
    ("cbrt", 1, NUMBER, "pow($1, 1.0 / 3)"),
    ("round", 2, NUMBER, "(round(pow(10, $2) * ($1)) / pow(10, $2))"),
    ("norm", 3, NUMBER, "map($1, $2, $3, 0, 1)"),
    ("log10", 1, NUMBER, "(log($1) / log(10))"),
    ("log2", 1, NUMBER, "(log($1) / log(2))"),
];

/// What to write for a call with arguments that may be of these kinds.
pub fn call_template(name: &str, arguments: &[Kinds]) -> Option<&'static str> {
    let fits = |first: Kinds| {
        let wanted = std::iter::once(first).chain(std::iter::repeat(NUMBER));
        arguments.iter().zip(wanted).all(|(given, wanted)| given.intersects(wanted))
    };
    let row = CALLS.iter().find(|row| row.0 == name && row.1 == arguments.len() && fits(row.2));
    row.map(|row| row.3)
}

/// The built-in that sets what is a property of HTML canvas's context.
pub fn setter(property: &str) -> Option<&'static str> {
    Some(match property {
        "fillStyle" => "fillColor",
        "strokeStyle" => "strokeColor",
        "lineWidth" => "strokeWeight",
        "lineCap" => "lineCap",
        "lineJoin" => "lineJoin",
        "lineDashOffset" => "dashOffset",
        "globalAlpha" => "opacity",
        "globalCompositeOperation" => "blendMode",
        "imageSmoothingEnabled" => "imageSmoothing",
        _ => return None,
    })
}

/// What to do about a name that nothing can simply replace.
pub fn advice(name: &str) -> Option<&'static str> {
    Some(match name {
        "let" | "var" | "const" => "a variable is made with `name := value`",
        "do" | "loop" | "repeat" => {
            "write `for i in range(n) { ... }` or `while (condition) { ... }`"
        }
        "then" | "begin" | "end" => "a block is written `{ ... }`",
        "in" => "`in` only follows `for`; to look for a key, test `hash[key] != null`",
        "lambda" => "a function is written `fn(x) { ... }`",
        "new" | "this" | "self" => {
            "a hash can hold the fields, and a function can take it as a parameter"
        }
        "import" | "require" | "include" => {
            "write `shapes := import(\"lib/shapes\")`; the built-ins are always there"
        }
        "export" | "pub" => "an importer can read every top-level binding",
        "fmt" => "write `print(...)` or `printf(...)`",
        "nf" | "format" | "toFixed" => "write `sprintf(\"%.2f\", x)`",
        "mod" | "fract" => "a remainder is `a % b`, and a number's fraction is `x - floor(x)`",
        "sign" => "write `if x < 0 { -1 } else if x > 0 { 1 } else { 0 }`",
        "smoothstep" => "with `t := clamp(map(x, a, b, 0, 1), 0, 1)` it is `t * t * (3 - 2 * t)`",
        "replace" | "replaceAll" => "write `join(split(s, old), new)`",
        "trim" | "strip" => "`join(split(s, \" \"), \"\")` drops every space",
        "contains" | "includes" | "indexOf" | "find" => {
            "search an array with `for`; a string holds a part if `len(split(s, part)) > 1`"
        }
        "trunc" => "`x - x % 1` rounds towards zero",
        "sum" | "filter" | "reduce" | "concat" | "enumerate" | "zip" => {
            "go over the array with `for x in array { ... }`"
        }
        "createVector" | "PVector" => "a hash will do: `{\"x\": 1, \"y\": 2}`",

        "document" | "window" | "canvas" | "getContext" => {
            "there is one canvas: `size(w, h)` sets it up, and the built-ins draw on it"
        }
        "createGraphics" => {
            "there is one canvas; `clip()` and `push()` keep a part of the drawing apart"
        }
        "frameCount"
        | "millis"
        | "deltaTime"
        | "redraw"
        | "requestAnimationFrame"
        | "saveGif"
        | "saveFrames" => {
            "an animation is a loop: `for frame in range(60) { ...  snapshot() }`, run with `-o out.gif`"
        }
        "frameRate" => "leave it out; `--fps` sets an animation's speed",
        "noLoop" => "leave it out; a program runs once, from top to bottom",
        "smooth" => "leave it out; edges are always smooth",
        "pixelDensity" => "leave it out; `--scale` sets the resolution",
        "noFill" | "noStroke" => {
            "leave it out; a path is painted only by the `fill()` or `stroke()` after it"
        }
        "mouseX" | "mouseY" | "pmouseX" | "pmouseY" | "mouseIsPressed" | "keyCode"
        | "createSlider" => {
            "a picture takes no live input; `param(\"x\", 50, 0, 100)` gives a slider in `gfxc watch`"
        }
        "background" | "clearRect" => "set a `fillColor`, then call `clear()`",
        "color" | "fillStyle" | "strokeStyle" => "`fillColor` and `strokeColor` set the colours",
        "colorMode" | "HSB" | "HSL" | "RGB" => {
            "channels run from 0 to 255, and `fillColor(hsl(h, s, l))` takes a hue"
        }
        "angleMode" | "DEGREES" | "RADIANS" => {
            "angles are always radians; `radians(90)` converts degrees"
        }
        "rectMode" | "ellipseMode" | "CORNER" => {
            "`rect` takes a corner and a size, and `ellipse` a centre and radii"
        }
        "textAlign" | "textBaseline" | "imageMode" | "CENTER" | "LEFT" | "RIGHT" | "TOP"
        | "BOTTOM" => {
            "`text` and `imageAt` centre on their point; two more arguments of `0, 0` start there instead"
        }
        "font" => "write `font(\"sans\")` and `fontSize(20)`",
        "textStyle" | "BOLD" => "write `font(\"sans bold\")`",
        "square" | "fillRect" | "strokeRect" => "call `rect(x, y, w, h)`, then paint the path",
        "polygon" => "call `lineTo` for each corner, then `closePath()`",
        "bezier" | "curve" | "curveVertex" => {
            "the curves are `bezierCurveTo` and `quadraticCurveTo`"
        }
        "endShape" | "CLOSE" => {
            "`closePath()` closes the shape, and `fill()` or `stroke()` paints it"
        }
        "get" | "pixels" | "loadPixels" | "getImageData" => {
            "`pixel(image, x, y)` reads a pixel of an image"
        }
        "set" | "updatePixels" | "putImageData" => "`rect(x, y, 1, 1)  fill()` paints one pixel",
        "tint" => "`opacity(0.5)` fades what is painted, images too",
        "setTransform" | "applyMatrix" | "shearX" | "shearY" => {
            "the matrix is built with `translate`, `rotate` and `scale`"
        }
        "save" => "`push()` saves the pen and the matrix, and `snapshot()` the picture",
        _ => return None,
    })
}

/// What to do instead of a call that a built-in of the same name takes in another language.
pub fn other_meaning(name: &str, arguments: &[Kinds]) -> Option<&'static str> {
    Some(match (name, arguments) {
        ("map", [_, _]) => {
            "this `map` rescales a number; go over an array with `for x in array { ... }`"
        }
        ("pop", [_]) => {
            "`pop` restores the pen; `a = slice(a, 0, -1)` drops an array's last element"
        }
        ("arc", [.., Kinds::BOOL]) => "an arc goes anticlockwise if `start` is greater than `stop`",
        ("linearGradient", [_, _, _, _, _, _, ..]) | ("radialGradient", [_, _, _, _, _, ..]) => {
            "the colours go in one array: `[\"red\", \"blue\"]`"
        }
        ("fillColor" | "strokeColor", [Kinds::STR | Kinds::ARRAY, _]) => {
            "a colour holds its own alpha, as in `\"#ff000080\"`, and `opacity(0.5)` fades any"
        }
        _ => return None,
    })
}
