//! The encoders of still pictures.

use gfxc_codecs::{EncodeError, Priority, encode_jpeg, encode_png};
use gfxc_ir::drawing::Image;
use gfxc_ir::work::Check;

pub type StillEncoder = fn(&Image, StillOptions, Check) -> Result<Vec<u8>, EncodeError>;

#[derive(Clone, Copy)]
pub struct StillOptions {
    pub quality: u8,
    pub priority: Priority,
    /// How many threads the encoder may use.
    pub jobs: usize,
}

pub fn png(image: &Image, options: StillOptions, check: Check) -> Result<Vec<u8>, EncodeError> {
    encode_png(image, options.priority, options.jobs, check)
}

pub fn jpeg(image: &Image, options: StillOptions, check: Check) -> Result<Vec<u8>, EncodeError> {
    encode_jpeg(image, options.quality, check)
}
