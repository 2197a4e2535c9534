//! Turns strings into positioned glyph outlines, the same on every machine.
//!
//! `library` holds the fonts, and reads none until it is used. `runs` cuts a line into pieces of one
//! direction and script, `shape` picks the glyphs for each piece, and `layout` places them.

mod face;
mod layout;
mod library;
mod runs;
mod shape;
#[cfg(test)]
mod tests;

pub use face::BadFont;
pub use layout::{LINE_HEIGHT, Layout, Line};
#[cfg(feature = "external-fonts")]
pub use library::FONT_SOURCE;
pub use library::{FontId, Library};
