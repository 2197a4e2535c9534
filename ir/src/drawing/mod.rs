//! The drawing IR: a stream of self-contained commands in canvas pixels, with y down.
//!
//! No command inherits state from another, so a backend may paint, drop or split them freely.
//! Coordinates are whatever the program computed: they may be huge or not finite.

mod color;
mod command;
mod compositing;
mod glyphs;
mod image;
mod measure;
mod paint;
mod print;
mod style;

pub use color::Color;
pub use command::{Command, PictureName};
pub use compositing::{BlendMode, Clip, Compositing};
pub use glyphs::{Font, Glyph, GlyphRun, PlacedGlyph};
pub use image::{Image, are_opaque};
pub use kurbo;
pub use measure::{Weigher, control_box};
pub use paint::{ColorStop, Gradient, GradientShape, Paint};
pub use style::{Cap, Dash, FillRule, Join, StrokeStyle};

/// The longest side of a canvas.
pub const MAX_SIDE: u32 = 32_767;
/// The most pixels in a canvas.
pub const MAX_PIXELS: u64 = 1 << 28;
