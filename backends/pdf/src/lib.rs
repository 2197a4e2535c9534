//! Writes the drawing IR as PDF, a page at a time.
//!
//! A [`Canvas`] turns commands into compressed parts, which wait in a spool. A [`Document`] adds the
//! canvas as a page at any moment. Each part becomes a form XObject with its own resources, so
//! pages that build on each other share their parts, and none depends on the file that it goes to.
//!
//! A file holds no date or identifier, so the same drawing gives the same bytes.

mod canvas;
mod content;
mod document;
mod file;
mod font;
mod gradient;
mod image;
mod pixels;
mod resources;
mod shape;
mod text;

pub use canvas::Canvas;
pub use document::Document;
pub use font::Fonts;

type Result<T = ()> = std::result::Result<T, gfxc_codecs::EncodeError>;
