//! Picture and animation file formats.

mod decode;

pub use decode::{DecodeError, decode};
