//! The one table of built-ins, for the checker, editors and the reference.

use crate::typed::Header;
use crate::typed::Type::{Color, Float, Int, Void};

macro_rules! builtins {
    ($($group:literal {
        $($variant:ident = $name:ident($($parameter:ident: $ty:ident),*): $result:ident, $summary:literal;)*
    })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Builtin {
            $($($variant,)*)*
        }

        impl Builtin {
            pub const ALL: &[Self] = &[$($(Self::$variant,)*)*];

            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $($(stringify!($name) => Some(Self::$variant),)*)*
                    _ => None,
                }
            }

            pub fn header(self) -> Header<'static> {
                match self {
                    $($(Self::$variant => Header {
                        name: stringify!($name),
                        parameters: &[$((stringify!($parameter), $ty)),*],
                        result: $result,
                    },)*)*
                }
            }

            fn group_and_summary(self) -> (&'static str, &'static str) {
                match self {
                    $($(Self::$variant => ($group, $summary),)*)*
                }
            }
        }
    };
}

builtins! {
    "Canvases" {
        CreateCanvas = create_canvas(w: Int, h: Int): Void,
            "Puts a new, transparent canvas on top of the stack. A negative size counts as 0.";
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
    }
    "Numbers" {
        ToFloat = float(x: Int): Float, "The nearest float.";
        ToInt = int(x: Float): Int,
            "Drops the fraction. What is too large gives the largest or smallest int, and NaN gives 0.";
        Floor = floor(x: Float): Int, "Rounds down, then converts as `int` does.";
        Ceil = ceil(x: Float): Int, "Rounds up, then converts as `int` does.";
        Sin = sin(x: Float): Float, "The sine of an angle in radians.";
        Cos = cos(x: Float): Float, "The cosine of an angle in radians.";
    }
}

/// The table, in the terms that every language uses.
pub fn describe() -> Vec<gfxc_frontend::builtin::Builtin> {
    let describe = |builtin: &Builtin| {
        let (header, (group, summary)) = (builtin.header(), builtin.group_and_summary());
        let (name, signature) = (header.name, header.signature());
        gfxc_frontend::builtin::Builtin {
            name,
            group,
            is_constant: false,
            is_addition: false,
            signature,
            summary,
        }
    };
    Builtin::ALL.iter().map(describe).collect()
}
