//! Writes the drawing IR as SVG, as it arrives.
//!
//! Of the program, the file holds only numbers and the names of layers: text becomes outlines.

mod body;
mod definitions;
mod document;
mod fill;
mod groups;
mod images;
mod limits;
mod merge;
mod path_data;
mod pixels;
mod root;
mod stroke;
mod style;
#[cfg(test)]
mod tests;

pub use document::Document;
pub use limits::Limit;
