//! Picture and animation file formats.
//!
//! An animation is encoded in two steps. Compressing a frame needs only the pictures beside it, so
//! any number of threads may do that; a writer then takes the compressed frames in order.

mod apng;
mod decode;
mod error;
mod frame;
mod gif;
mod jpeg;
mod png;
#[cfg(test)]
mod tests;

pub use self::gif::{GifFrame, GifWriter, MOST_GIF_FPS};
pub use self::png::{Priority, compress_rgb, encode_png, set_png_resolution};
pub use apng::{ApngFrame, ApngWriter, MOST_APNG_FPS};
pub use decode::{DecodeError, decode};
pub use error::EncodeError;
pub use frame::place;
pub use jpeg::encode_jpeg;
