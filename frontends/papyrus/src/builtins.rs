//! The one table of built-ins, for the checker, editors and the reference.

use crate::typed::Header;
use crate::typed::Type::{Bool, Color, Float, Int, Text, Void};

/// A row for each overload. `#[added]` marks those that the original interpreter lacks.
macro_rules! builtins {
    (@added) => { false };
    (@added added) => { true };
    ($($group:literal {
        $($(#[$added:ident])? $variant:ident = $name:ident($($parameter:ident: $ty:ident),*): $result:ident, $summary:literal;)*
    })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Builtin {
            $($($variant,)*)*
        }

        const TABLE: &[Row] = &[$($(Row {
            builtin: Builtin::$variant,
            header: Header {
                name: stringify!($name),
                parameters: &[$((stringify!($parameter), $ty)),*],
                result: $result,
            },
            group: $group,
            summary: $summary,
            is_addition: builtins!(@added $($added)?),
        },)*)*];
    };
}

struct Row {
    builtin: Builtin,
    header: Header<'static>,
    group: &'static str,
    summary: &'static str,
    is_addition: bool,
}

impl Builtin {
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|row| row.builtin)
    }

    /// The overloads of a name.
    pub fn named(name: &str) -> impl Iterator<Item = Self> {
        Self::all().filter(move |builtin| builtin.header().name == name)
    }

    pub fn header(self) -> Header<'static> {
        TABLE[self as usize].header
    }

    pub fn is_addition(self) -> bool {
        TABLE[self as usize].is_addition
    }

    /// Whether the result depends on nothing but the arguments, so that a constant may use it.
    pub fn is_pure(self) -> bool {
        matches!(TABLE[self as usize].group, "Colours" | "Numbers")
    }

    pub fn pushes_canvas(self) -> bool {
        matches!(self, Self::CreateCanvas | Self::LoadCanvas | Self::CopyCanvas)
    }

    pub fn is_range(self) -> bool {
        matches!(self, Self::RangeTo | Self::Range | Self::RangeBy)
    }

    pub fn is_param(self) -> bool {
        self.header().name == "param"
    }
}

builtins! {
    "Canvases" {
        CreateCanvas = create_canvas(w: Int, h: Int): Void,
            "Puts a new, transparent canvas on top of the stack. A negative size counts as 0.";
        #[added] LoadCanvas = load_canvas(file: Text): Void,
            "Puts a PNG or JPEG image on top of the stack. The path is relative to this source file.";
        #[added] CopyCanvas = copy_canvas(): Void,
            "Puts a copy of the top canvas on top of the stack.";
        SaveCanvas = save_canvas(): Void,
            "Takes the top canvas off the stack and outputs it as a picture.";
        Subcanvas = subcanvas(x: Int, y: Int, w: Int, h: Int): Void,
            "Runs the block that follows on a new, transparent canvas, then copies the pixels whose alpha isn't 0 to (`x`, `y`) of the canvas below.";
        Resize = resize(w: Int, h: Int): Void,
            "Stretches the top canvas to a new size, with no smoothing.";
        Width = width(): Int, "The width of the top canvas.";
        Height = height(): Int, "The height of the top canvas.";
    }
    "Pixels" {
        Put = put(x: Int, y: Int, col: Color): Void,
            "Replaces one pixel, with no blending. Outside the canvas it does nothing.";
        Fill = fill(col: Color): Void, "Replaces every pixel of the top canvas.";
        Sample = sample(x: Int, y: Int): Color,
            "The colour of one pixel, or `#00000000` outside the canvas.";
        #[added] SampleBelow = sample_below(x: Int, y: Int): Color,
            "`sample` on the canvas under the top one, in that canvas's own coordinates.";
    }
    "Colours" {
        Rgb = rgb(r: Int, g: Int, b: Int): Color,
            "An opaque colour. Each channel is clamped to 0..255.";
        Rgba = rgba(r: Int, g: Int, b: Int, a: Int): Color,
            "A colour with alpha. Each channel is clamped to 0..255.";
        Red = red(col: Color): Int, "The red channel, from 0 to 255.";
        Green = green(col: Color): Int, "The green channel, from 0 to 255.";
        Blue = blue(col: Color): Int, "The blue channel, from 0 to 255.";
        Alpha = alpha(col: Color): Int, "The alpha channel: 0 is transparent and 255 opaque.";
        #[added] Hsl = hsl(h: Float, s: Float, l: Float): Color,
            "An opaque colour from a hue in degrees, and a saturation and a lightness from 0 to 100.";
        #[added] MixColors = mix(a: Color, b: Color, t: Float): Color,
            "Mixes each of the four channels, then rounds it and clamps it to 0..255.";
    }
    "Numbers" {
        ToFloat = float(x: Int): Float, "The nearest float.";
        ToInt = int(x: Float): Int,
            "Drops the fraction. What is too large gives the largest or smallest int, and NaN gives 0.";
        Floor = floor(x: Float): Int, "Rounds down, then converts as `int` does.";
        Ceil = ceil(x: Float): Int, "Rounds up, then converts as `int` does.";
        Sin = sin(x: Float): Float, "The sine of an angle in radians.";
        Cos = cos(x: Float): Float, "The cosine of an angle in radians.";
        #[added] Tan = tan(x: Float): Float,
            "The tangent of an angle in radians.";
        #[added] Asin = asin(x: Float): Float,
            "The angle from -π/2 to π/2 whose sine is `x`.";
        #[added] Acos = acos(x: Float): Float,
            "The angle from 0 to π whose cosine is `x`.";
        #[added] Atan2 = atan2(y: Float, x: Float): Float,
            "The angle of the point (`x`, `y`), from -π to π.";
        #[added] Sqrt = sqrt(x: Float): Float,
            "The square root; NaN below 0.";
        #[added] Exp = exp(x: Float): Float,
            "e to the power `x`.";
        #[added] Log = log(x: Float): Float,
            "The natural logarithm.";
        #[added] Fract = fract(x: Float): Float,
            "`x` less its floor.";
        #[added] Mix = mix(a: Float, b: Float, t: Float): Float,
            "`a + (b - a) * t`.";
        #[added] AbsInt = abs(x: Int): Int,
            "`x` without its sign. The smallest int stays as it is.";
        #[added] Abs = abs(x: Float): Float,
            "`x` without its sign.";
        #[added] MinInt = min(a: Int, b: Int): Int,
            "The smaller of the two.";
        #[added] Min = min(a: Float, b: Float): Float,
            "`b` if it is less than `a`, and otherwise `a`.";
        #[added] MaxInt = max(a: Int, b: Int): Int,
            "The larger of the two.";
        #[added] Max = max(a: Float, b: Float): Float,
            "`b` if it is greater than `a`, and otherwise `a`.";
        #[added] ClampInt = clamp(x: Int, low: Int, high: Int): Int,
            "`min(max(x, low), high)`.";
        #[added] Clamp = clamp(x: Float, low: Float, high: Float): Float,
            "`min(max(x, low), high)`.";
    }
    "Chance" {
        #[added] Random = random(): Float,
            "The next random number, from 0 to below 1. `--seed` repeats the sequence.";
        #[added] Noise2 = noise(x: Float, y: Float): Float,
            "Smooth noise from 0 to 1, with features about 1 apart. It depends on the seed, and uses up no random numbers.";
        #[added] Noise3 = noise(x: Float, y: Float, z: Float): Float,
            "The same in three dimensions.";
    }
    "Parameters" {
        #[added] ParamInt = param(name: Text, default: Int): Int,
            "`default`, unless `--set name=value` or the preview's control gives another int.";
        #[added] ParamIntIn = param(name: Text, default: Int, min: Int, max: Int): Int,
            "The same, from `min` to `max`.";
        #[added] ParamFloat = param(name: Text, default: Float): Float,
            "A float that the user can set.";
        #[added] ParamFloatIn = param(name: Text, default: Float, min: Float, max: Float): Float,
            "The same, from `min` to `max`.";
        #[added] ParamBool = param(name: Text, default: Bool): Bool,
            "A bool that the user can set.";
        #[added] ParamColor = param(name: Text, default: Color): Color,
            "A colour that the user can set, in any CSS spelling.";
    }
    "Ranges" {
        #[added] RangeTo = range(stop: Int): Void,
            "In a `for`: the ints from 0 to below `stop`.";
        #[added] Range = range(start: Int, stop: Int): Void,
            "In a `for`: the ints from `start` to below `stop`.";
        #[added] RangeBy = range(start: Int, stop: Int, step: Int): Void,
            "In a `for`: `start`, `start + step` and so on, short of `stop`. A step of 0 is an error.";
    }
}

/// The table, in the terms that every language uses.
pub fn describe() -> Vec<gfxc_frontend::builtin::Builtin> {
    let describe = |&Row { header, group, summary, is_addition, .. }: &Row| {
        let (name, signature) = (header.name, header.signature());
        gfxc_frontend::builtin::Builtin {
            name,
            group,
            is_constant: false,
            is_addition,
            signature,
            summary,
        }
    };
    TABLE.iter().map(describe).collect()
}
