//! Writes the drawing IR as flat SVG, as it arrives.
//!
//! The file holds numbers and nothing else from the program: text becomes outlines.

mod body;
mod document;
mod images;
mod merge;
mod path_data;
mod pixels;
mod root;
mod shape;
mod stroke;
#[cfg(test)]
mod tests;

pub use document::Document;
