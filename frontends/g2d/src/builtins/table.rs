//! The table of built-ins.
//!
//! An entry is a name, perhaps `as` a [`Role`] or with an [`Intrinsic`] in parentheses, and its
//! forms. A form reads `(required [optional] ..rest) -> RESULT => implementation`. A parameter
//! takes a number unless it names other kinds, and a form with no result gives null. `added`
//! before a form means that the original interpreter lacks it. The comment on a form is its text in
//! the reference and in editors.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

use gfxc_ir::program::{BinaryOp, Intrinsic, Kinds, UnaryOp};

use super::function::{Form, Function, Parameter, Role};
use super::{
    canvas, collections, colors, compositing, conversions, gradients, images, iteration, maths,
    matrix, outline, pen, printf, printing, random, sequences, shapes, sort, style, system, text,
};

/// The first of its arguments, which lets a macro give an optional part a default.
macro_rules! first {
    ($first:expr $(, $other:expr)*) => {
        $first
    };
}

macro_rules! is_added {
    (added) => {
        true
    };
}

macro_rules! kinds {
    ($default:ident) => { Kinds::$default };
    ($default:ident $($kind:ident)+) => { Kinds::empty()$(.union(Kinds::$kind))+ };
}

macro_rules! parameter {
    ($name:ident $($kind:ident)*) => {
        Parameter { name: stringify!($name), kinds: kinds!(NUMBER $($kind)*) }
    };
}

macro_rules! functions {
    ($($group:expr => { $($name:ident $(as $role:ident)? $(($intrinsic:expr))? { $(
        $(#[doc = $summary:literal])+
        $($added:ident)? (
            $($required:ident $(: $($required_kind:ident)|+)?),*
            $([$($optional:ident $(: $optional_kind:ident)?),+])?
            $(..$rest:ident $(: $rest_kind:ident)?)?
        ) $(-> $($result:ident)|+)? => $run:expr;
    )+ })+ })+) => {
        &[$($(Function {
            name: stringify!($name),
            group: $group,
            role: first!($(Role::$role,)? Role::Plain),
            intrinsic: first!($(Some($intrinsic),)? None),
            forms: &[$(Form {
                parameters: &[
                    $(parameter!($required $($($required_kind)+)?),)*
                    $($(parameter!($optional $($optional_kind)?),)+)?
                ],
                required: <[&str]>::len(&[$(stringify!($required)),*]),
                rest: first!($(Some(parameter!($rest $($rest_kind)?)),)? None),
                result: kinds!(NULL $($($result)+)?),
                is_addition: first!($(is_added!($added),)? false),
                summary: concat!($($summary),+),
                run: $run,
            }),+],
        }),+),+]
    };
}

pub(super) const CONSTANTS_GROUP: &str = "Constants";

/// Names, values and summaries.
pub(super) const CONSTANTS: &[(&str, f64, &str)] = &[
    ("PI", PI, "Half a turn, in radians."),
    ("HALF_PI", FRAC_PI_2, "A quarter of a turn."),
    ("QUARTER_PI", FRAC_PI_4, "An eighth of a turn."),
    ("TWO_PI", TAU, "A whole turn."),
];

pub(super) static FUNCTIONS: &[Function] = functions! {
    "Input and output" => {
        echo as Hidden {
            /// Prints a value on a line of its own, unless it is null.
            (value: ANY) => printing::echo; }
        print {
            /// Prints the values, with nothing between or after them.
            (..values: ANY) => printing::print; }
        printf {
            /// Prints the pattern, with each verb such as `%d` or `%.2f` replaced by a value.
            (pattern: STR ..values: ANY) => printf::printf; }
        sprintf {
            /// The string that `printf` would print.
            (pattern: STR ..values: ANY) -> STR => printf::sprintf; }
        input {
            /// Prints the prompt and reads a line. At the end of the input it gives `""`.
            ([prompt: STR]) -> STR => system::input; }
        args {
            /// The words after the file name on the command line, as an array of strings.
            () -> ARRAY => system::args; }
        readLines {
            /// The lines of a text file, which is found as `imageGet` finds its files.
            added (file: STR) -> ARRAY => system::read_lines; }
        param {
            /// `default`, unless `--set name=value` gives another value of its type.
            added (name: STR, default: BOOL | NUMBER | STR) -> BOOL | NUMBER | STR => system::param;
            /// The same for a number that must lie from `min` to `max`.
            added (name: STR, default, min, max) -> NUMBER => system::param; }
        exit {
            /// Ends the program with this exit status, or 0.
            ([status]) => system::exit; }
    }
    "Values" => {
        type {
            /// One of `null bool int float str array hash fn builtin image`, as a string.
            (value: ANY) -> STR => conversions::type_name; }
        bool {
            /// False for `false`, `null`, zero, anything empty, and functions; otherwise true.
            (value: ANY) -> BOOL => conversions::to_bool; }
        int (Intrinsic::ToInt) {
            /// A number rounded half away from zero, the int that a string spells, or 0 or 1 for
            /// a bool. Anything else gives `null`.
            (value: ANY) -> INT | NULL => conversions::to_int; }
        float (Intrinsic::ToFloat) {
            /// A number or a bool as a float, or the number that a string spells. Anything else
            /// gives `null`.
            (value: ANY) -> FLOAT | NULL => conversions::to_float; }
        str {
            /// The text that `print` would print.
            (value: ANY) -> STR => printing::to_str; }
        len (Intrinsic::Length) {
            /// The number of characters, elements or entries.
            (value: STR | ARRAY | HASH) -> INT => collections::len; }
        append (Intrinsic::Append) {
            /// A new array with the value at its end. It takes constant time on average.
            (array: ARRAY, value: ANY) -> ARRAY => collections::append; }
        keys (Intrinsic::Keys) {
            /// An array of the keys, in the order in which they were added.
            (hash: HASH) -> ARRAY => collections::keys; }
        delete (Intrinsic::Delete) {
            /// A new hash without that key.
            (hash: HASH, key: BOOL | INT | STR) -> HASH => collections::delete; }
        slice (Intrinsic::Selection) {
            /// The elements or characters from `from` up to, but not including, `to` or the end. A
            /// negative place counts from the end.
            added (value: STR | ARRAY, from [to]) -> STR | ARRAY => sequences::slice; }
        reverse (Intrinsic::Selection) {
            /// A new array or string in the opposite order.
            added (value: STR | ARRAY) -> STR | ARRAY => sequences::reverse; }
        sort (Intrinsic::Selection) {
            /// A new array with the numbers, or the strings, in rising order.
            added (array: ARRAY) -> ARRAY => sort::sort;
            /// A new array in the order of `key(element)`. Elements that tie keep their order.
            added (array: ARRAY, key: CLOSURE | BUILTIN) -> ARRAY => sort::sort_with_key; }
        beginSort as Hidden (Intrinsic::Selection) {
            /// Checks the arguments of `sort(array, key)`, and copies the array.
            (array: ANY, key: ANY) -> ARRAY => sort::begin; }
        finishSort as Hidden (Intrinsic::Selection) {
            /// A new array in the order of the keys.
            (array: ARRAY, keys: ARRAY) -> ARRAY => sort::finish; }
        split {
            /// The pieces between the separators, or the characters if the separator is `""`.
            added (string: STR, separator: STR) -> ARRAY => sequences::split; }
        join {
            /// The elements as `str` gives them, with the separator between.
            added (array: ARRAY, separator: STR) -> STR => sequences::join; }
        range (Intrinsic::Range) {
            /// An array of the numbers from 0 up to, but not including, `stop`.
            added (stop) -> ARRAY => iteration::range;
            /// An array of `start`, `start + step` and so on, short of `stop`: ints if all three
            /// are ints, else floats. The step is 1 unless given. In a `for` it makes no array.
            added (start, stop [step]) -> ARRAY => iteration::range; }
        checkRange as Hidden {
            /// Fails where `range` would.
            (..bounds: ANY) => iteration::check_range; }
        indexable as Hidden (Intrinsic::Sequence) {
            /// What a `for` loop indexes to go over the value.
            (items: ANY) -> ARRAY | STR => iteration::indexable; }
    }
    "Maths" => {
        abs (Intrinsic::Abs) {
            /// The number without its sign. An int stays an int.
            (x) -> NUMBER => maths::abs; }
        floor (Intrinsic::Rounded(UnaryOp::Floor)) {
            /// The greatest int that isn't above `x`.
            added (x) -> INT => |call| maths::rounded(call, UnaryOp::Floor); }
        ceil (Intrinsic::Rounded(UnaryOp::Ceil)) {
            /// The least int that isn't below `x`.
            added (x) -> INT => |call| maths::rounded(call, UnaryOp::Ceil); }
        round (Intrinsic::Rounded(UnaryOp::Round)) {
            /// The nearest int. A half goes away from zero.
            added (x) -> INT => |call| maths::rounded(call, UnaryOp::Round); }
        clamp (Intrinsic::Clamp) {
            /// `x`, held from `low` to `high`. It is an int if all three are.
            added (x, low, high) -> NUMBER => maths::clamp; }
        sqrt (Intrinsic::Unary(UnaryOp::Sqrt)) {
            /// The square root.
            (x) -> FLOAT => |call| maths::unary(call, UnaryOp::Sqrt); }
        pow (Intrinsic::Binary(BinaryOp::Pow)) {
            /// `x` to the power of `y`.
            (x, y) -> FLOAT => |call| maths::binary(call, BinaryOp::Pow); }
        exp (Intrinsic::Unary(UnaryOp::Exp)) {
            /// e to the power of `x`.
            added (x) -> FLOAT => |call| maths::unary(call, UnaryOp::Exp); }
        log (Intrinsic::Unary(UnaryOp::Log)) {
            /// The natural logarithm.
            added (x) -> FLOAT => |call| maths::unary(call, UnaryOp::Log); }
        hypot (Intrinsic::Binary(BinaryOp::Hypot)) {
            /// The distance from the origin to a point.
            (x, y) -> FLOAT => |call| maths::binary(call, BinaryOp::Hypot); }
        dist (Intrinsic::Distance) {
            /// The distance between two points.
            added (x1, y1, x2, y2) -> FLOAT => maths::dist; }
        sin (Intrinsic::Unary(UnaryOp::Sin)) {
            /// The sine of an angle in radians.
            (angle) -> FLOAT => |call| maths::unary(call, UnaryOp::Sin); }
        cos (Intrinsic::Unary(UnaryOp::Cos)) {
            /// The cosine of an angle in radians.
            (angle) -> FLOAT => |call| maths::unary(call, UnaryOp::Cos); }
        tan (Intrinsic::Unary(UnaryOp::Tan)) {
            /// The tangent of an angle in radians.
            added (angle) -> FLOAT => |call| maths::unary(call, UnaryOp::Tan); }
        asin (Intrinsic::Unary(UnaryOp::Asin)) {
            /// The angle in radians whose sine is `x`.
            added (x) -> FLOAT => |call| maths::unary(call, UnaryOp::Asin); }
        acos (Intrinsic::Unary(UnaryOp::Acos)) {
            /// The angle in radians whose cosine is `x`.
            added (x) -> FLOAT => |call| maths::unary(call, UnaryOp::Acos); }
        atan (Intrinsic::Unary(UnaryOp::Atan)) {
            /// The angle in radians whose tangent is `x`.
            (x) -> FLOAT => |call| maths::unary(call, UnaryOp::Atan); }
        atan2 (Intrinsic::Binary(BinaryOp::Atan2)) {
            /// The direction of a point from the origin, from `-PI` to `PI`. `y` comes first.
            (y, x) -> FLOAT => |call| maths::binary(call, BinaryOp::Atan2); }
        radians (Intrinsic::Radians) {
            /// An angle in degrees, converted to radians.
            (degrees) -> FLOAT => maths::radians; }
        degrees (Intrinsic::Degrees) {
            /// An angle in radians, converted to degrees.
            (radians) -> FLOAT => maths::degrees; }
        min (Intrinsic::Choose(BinaryOp::Lt)) {
            /// The least of the numbers, as a float.
            (x ..others) -> FLOAT => maths::min;
            /// The least number in an array, as a float.
            (numbers: ARRAY) -> FLOAT => maths::min; }
        max (Intrinsic::Choose(BinaryOp::Gt)) {
            /// The greatest of the numbers, as a float.
            (x ..others) -> FLOAT => maths::max;
            /// The greatest number in an array, as a float.
            (numbers: ARRAY) -> FLOAT => maths::max; }
        lerp (Intrinsic::Lerp) {
            /// The number that is `start` at amount 0 and `stop` at amount 1.
            (start, stop, amount) -> FLOAT => maths::lerp; }
        map (Intrinsic::Remap) {
            /// The number that lies in the second range as `value` lies in the first.
            (value, start1, stop1, start2, stop2) -> FLOAT => maths::map; }
    }
    "Randomness" => {
        randf {
            /// A random float from 0 up to, but not including, `max` or 1.
            ([max]) -> FLOAT => random::randf;
            /// A random float between the two.
            (min, max) -> FLOAT => random::randf; }
        randi {
            /// A random int from 0 to `max`, both included, or to the largest int.
            ([max]) -> INT => random::randi;
            /// A random int between the two, both included.
            (min, max) -> INT => random::randi; }
        randn {
            /// A normally distributed float. The mean is 0 and the deviation 1 unless given.
            added ([mean, deviation]) -> FLOAT => random::randn; }
        choose (Intrinsic::Element) {
            /// One of the elements, at random.
            added (array: ARRAY) -> ANY => random::choose; }
        shuffle (Intrinsic::Selection) {
            /// A new array with the elements in a random order.
            added (array: ARRAY) -> ARRAY => random::shuffle; }
        noise {
            /// Smooth noise from 0 to 1, with features about 1 apart. It depends on the seed, but
            /// takes no random number.
            added (x [y, z]) -> FLOAT => random::noise; }
        randomSeed {
            /// Starts the random numbers and the noise again, as `--seed n` would.
            added (n) => random::set_seed; }
    }
    "Colours" => {
        rgb {
            /// Any colour as `[r, g, b, a]`.
            added (color: STR | ARRAY) -> ARRAY => colors::rgb;
            /// The colour with these channels of 0 to 255, as `[r, g, b, a]`.
            added (r, g, b [a]) -> ARRAY => colors::rgb; }
        hsl {
            /// `[r, g, b, a]` from a hue in degrees, a saturation and a lightness of 0 to 100, and
            /// an alpha of 0 to 255.
            added (h, s, l [a]) -> ARRAY => colors::hsl; }
        lerpColor {
            /// The colour that is `start` at amount 0 and `stop` at amount 1, mixed in Oklab.
            added (start: STR | ARRAY, stop: STR | ARRAY, amount) -> ARRAY => colors::lerp_color; }
        linearGradient {
            /// A gradient from one point to another. `stops` holds colours, evenly spaced, or
            /// `[offset, color]` pairs with offsets of 0 to 1.
            added (x0, y0, x1, y1, stops: ARRAY) -> HASH => gradients::linear; }
        radialGradient {
            /// A gradient from a centre out to the radius `r`.
            added (x, y, r, stops: ARRAY) -> HASH => gradients::radial; }
    }
    "Canvas" => {
        size {
            /// Starts a new, transparent canvas, square unless `h` is given, and resets the pen,
            /// the matrix and the path.
            (w [h]) => canvas::resize;
            /// The canvas's size, as `[w, h]`.
            () -> ARRAY => canvas::size; }
        width {
            /// The width in pixels of the canvas, or of an image.
            ([image: IMAGE]) -> INT => canvas::width; }
        height {
            /// The height in pixels of the canvas, or of an image.
            ([image: IMAGE]) -> INT => canvas::height; }
        clear {
            /// Sets the whole canvas to the fill colour. Until one is chosen, that is transparent.
            () => canvas::clear; }
        snapshot {
            /// Outputs the picture so far, under this file name or the next number.
            ([file: STR]) => canvas::snapshot; }
    }
    "Pen" => {
        fillColor {
            /// Sets the fill colour from channels of 0 to 255, taken modulo 256.
            (r, g, b [a]) => style::fill_color;
            /// Sets the fill colour from hex digits or a CSS colour.
            (color: STR) => style::fill_color;
            /// Sets the fill colour to `[r, g, b]`, `[r, g, b, a]` or a gradient.
            added (paint: ARRAY | HASH) => style::fill_color; }
        strokeColor {
            /// Sets the colour of strokes and text from channels of 0 to 255, taken modulo 256.
            (r, g, b [a]) => style::stroke_color;
            /// Sets the colour of strokes and text from hex digits or a CSS colour.
            (color: STR) => style::stroke_color;
            /// Sets the colour of strokes and text to `[r, g, b]`, `[r, g, b, a]` or a gradient.
            added (paint: ARRAY | HASH) => style::stroke_color; }
        pencolor {
            /// Sets both colours from channels of 0 to 1.
            (r, g, b [a]) => style::both_colors_from_units;
            /// Sets both colours from hex digits or a CSS colour.
            (color: STR) => style::both_colors;
            /// Sets both colours from `[r, g, b]` or `[r, g, b, a]`, of 0 to 255.
            added (channels: ARRAY) => style::both_colors; }
        strokeWeight {
            /// Sets the width of strokes in pixels. The matrix doesn't scale it.
            (weight) => style::set_weight;
            /// The width of strokes.
            () -> FLOAT => style::weight; }
        pensize {
            /// The same as `strokeWeight(weight)`.
            (weight) => style::set_weight;
            /// The width of strokes.
            () -> FLOAT => style::weight; }
        dashes {
            /// Sets the lengths in pixels of dashes and gaps in turn. With none, strokes are solid.
            (..lengths) => style::dashes;
            /// Sets the lengths of dashes and gaps from an array.
            (lengths: ARRAY) => style::dashes; }
        dashOffset {
            /// Sets how far into the pattern of dashes each subpath starts.
            added (pixels) => style::dash_offset; }
        lineCap {
            /// Sets the ends of strokes and dashes: `"round"`, as at first, `"butt"` or `"square"`.
            added (cap: STR) => style::line_cap; }
        lineJoin {
            /// Sets the corners of strokes: `"round"`, as at first, `"miter"` or `"bevel"`. A miter
            /// over 10 weights long is bevelled.
            added (join: STR) => style::line_join; }
        fillRule {
            /// Sets what is inside a path for `fill` and `clip`: `"nonzero"`, as at first, or
            /// `"evenodd"`.
            added (rule: STR) => style::fill_rule; }
        opacity {
            /// Sets a factor of 0 to 1 for the alpha of all shapes, text and images.
            added (amount) => compositing::opacity; }
        blendMode {
            /// Sets how paint mixes with the picture: `"normal"`, `"multiply"`, `"screen"`,
            /// `"overlay"`, `"darken"`, `"lighten"`, `"difference"` or `"add"`.
            added (mode: STR) => compositing::blend_mode; }
        layer {
            /// Puts what follows in this layer of an SVG, or in none for `""`. It changes no pixel.
            added (name: STR) => compositing::layer; }
        push (Intrinsic::Append) {
            /// Saves the matrix, the clip, the font and all the settings of the pen.
            () => pen::push;
            /// The same as `append(array, value)`.
            (array: ARRAY, value: ANY) -> ARRAY => collections::append; }
        pop {
            /// Brings back what the last `push()` saved, if anything.
            () => pen::pop; }
    }
    "Shapes" => {
        point as BuildsPath {
            /// Adds a circle with a radius in pixels: `r`, or else the stroke weight but at least 1.
            (x, y [r]) => shapes::point; }
        line as BuildsPath {
            /// Adds a straight line, as a new subpath.
            (x1, y1, x2, y2) => shapes::line; }
        circle as BuildsPath {
            /// Adds a circle with this centre and radius.
            (x, y, r) => shapes::ellipse; }
        ellipse as BuildsPath {
            /// Adds an ellipse with this centre and these radii.
            (x, y, rx [ry]) => shapes::ellipse; }
        rect as BuildsPath {
            /// Adds a rectangle from its top left corner, with corners rounded to radius `r`.
            (x, y, w, h [r]) => shapes::rect;
            /// Adds a rectangle with a radius for each corner, clockwise from the top left. One
            /// that is left out is like the one before.
            (x, y, w, h, tl, tr [br, bl]) => shapes::rect; }
        triangle as BuildsPath {
            /// Adds the triangle with these corners.
            (x1, y1, x2, y2, x3, y3) => shapes::polygon; }
        quad as BuildsPath {
            /// Adds the four-sided shape with these corners.
            (x1, y1, x2, y2, x3, y3, x4, y4) => shapes::polygon; }
        star as BuildsPath {
            /// Adds a star with an outer and an inner radius. Its first spike points to -y.
            (x, y, spikes, outer, inner) => shapes::star; }
    }
    "Paths" => {
        moveTo as BuildsPath {
            /// Starts a subpath at a point.
            (x, y) => outline::move_to; }
        lineTo as BuildsPath {
            /// Adds a line from the current point. If there is none, it starts a subpath.
            (x, y) => outline::line_to; }
        routeTo as BuildsPath {
            /// Adds a line from the current point, of this length and in this direction.
            (distance, angle) => outline::route_to; }
        quadraticCurveTo as BuildsPath {
            /// Adds a curve from the current point to `x, y` that bends towards `cx, cy`.
            (cx, cy, x, y) => outline::curve_to; }
        bezierCurveTo as BuildsPath {
            /// Adds a cubic curve from the current point to `x, y`, with two control points.
            added (x1, y1, x2, y2, x, y) => outline::cubic_to; }
        arcTo as BuildsPath {
            /// Heads for the corner `x1, y1` and turns towards `x2, y2` on an arc of radius `r`.
            (x1, y1, x2, y2, r) => outline::arc_to; }
        arc as BuildsPath {
            /// Adds an arc of a circle from one angle to another, joined to any current point.
            (x, y, r, start, stop) => outline::circular_arc;
            /// The same as `ellArc`.
            (x, y, rx, ry, start, stop) => outline::elliptical_arc; }
        ellArc as BuildsPath {
            /// Adds an arc of an ellipse from one angle to another, joined to any current point.
            (x, y, rx, ry, start, stop) => outline::elliptical_arc; }
        closePath {
            /// Adds a line back to the start of the subpath.
            () => outline::close_path; }
        beginPath {
            /// Ends the subpath, so that there is no current point. The path is kept.
            () => outline::begin_path; }
        clearPath as EndsPath {
            /// Drops the path without painting it.
            () => outline::clear_path; }
        xpos {
            /// The x of the current point, in pixels.
            () -> FLOAT => outline::xpos; }
        ypos {
            /// The y of the current point, in pixels.
            () -> FLOAT => outline::ypos; }
        fill as EndsPath {
            /// Paints the inside of the path, and drops the path unless `keep` is true.
            ([keep: BOOL]) => canvas::fill; }
        stroke as EndsPath {
            /// Paints along the path, and drops the path unless `keep` is true.
            ([keep: BOOL]) => canvas::stroke; }
        fillAndStroke as EndsPath {
            /// Fills the path, strokes it, and drops it unless `keep` is true.
            ([keep: BOOL]) => canvas::fill_and_stroke; }
        clip as EndsPath {
            /// Keeps later painting inside the path as well as any earlier clip, and drops the path.
            added () => compositing::clip; }
    }
    "Matrix" => {
        translate {
            /// Moves the origin.
            (x, y) => matrix::translate; }
        rotate {
            /// Turns about the origin by an angle in radians, clockwise while y points down.
            (angle) => matrix::rotate;
            /// Turns about a point.
            (angle, x, y) => matrix::rotate; }
        scale {
            /// Stretches from the origin.
            (sx, sy) => matrix::scale;
            /// Stretches from a point.
            (sx, sy, x, y) => matrix::scale; }
        identity {
            /// Resets the matrix, so that coordinates are pixels again.
            () => matrix::identity; }
        viewport {
            /// Fits this window, with y up, inside the canvas less its margins, and wipes the
            /// picture to the colour of the last `clear()`.
            (xMin, xMax, yMin, yMax [xMargin, yMargin]) => matrix::viewport; }
        worldcoords {
            /// The same as `viewport`.
            (xMin, xMax, yMin, yMax [xMargin, yMargin]) => matrix::viewport; }
        transform {
            /// Where a point lands in pixels, as `[x, y]`.
            (x, y) -> ARRAY => matrix::transform; }
    }
    "Text" => {
        text {
            /// Paints text at once, in the stroke colour. It is centred on the point; with anchors
            /// of `0, 0` its baseline starts there.
            (string: STR, x, y [ax, ay]) => text::text; }
        textPath as BuildsPath {
            /// Adds the outlines of the text to the path, where `text` would paint them.
            added (string: STR, x, y [ax, ay]) => text::text_path; }
        textWidth {
            /// The width of the text's widest line, rounded down.
            (string: STR) -> FLOAT => text::text_width; }
        font {
            /// Sets the font: `"mono"`, as at first, `"sans"` or `"serif"`, each also with
            /// `" bold"`, or a `.ttf` or `.otf` file.
            added (name: STR) => text::set_font; }
        fontSize {
            /// Sets the em to three quarters of `size`.
            (size) => text::set_font_size;
            /// The em, which is 14 at first.
            () -> FLOAT => text::em; }
    }
    "Images" => {
        imageGet {
            /// Loads a PNG or JPEG file from the working directory, or else the program's folder.
            (file: STR) -> IMAGE => images::load; }
        loadPNG {
            /// The same as `imageGet`.
            (file: STR) -> IMAGE => images::load; }
        imageAt {
            /// Paints an image at once. It is centred on the point; with anchors of `0, 0` its top
            /// left corner is there.
            (image: IMAGE, x, y [ax, ay]) => images::paint_at; }
        image {
            /// The same as `imageAt`.
            (image: IMAGE, x, y [ax, ay]) => images::paint_at; }
        imageRect {
            /// Paints an image at once, stretched to fill a rectangle.
            added (image: IMAGE, x, y, w, h) => images::paint_in_rect; }
        imageSmoothing {
            /// Sets whether enlarged images are smooth, as at first, or keep hard-edged pixels.
            added (on: BOOL) => images::set_smoothing; }
        pixel {
            /// The colour of an image at a place, rounded down, as `[r, g, b, a]`. Outside it, zeros.
            added (image: IMAGE, x, y) -> ARRAY => images::pixel; }
    }
    CONSTANTS_GROUP => {
        WIDTH as Query {
            /// The width of the canvas, as a float.
            () -> FLOAT => canvas::float_width; }
        HEIGHT as Query {
            /// The height of the canvas, as a float.
            () -> FLOAT => canvas::float_height; }
    }
};
