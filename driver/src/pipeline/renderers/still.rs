//! The encoders of still pictures.

use gfxc_codecs::{EncodeError, Priority, encode_jpeg, encode_png, set_png_resolution};
use gfxc_ir::drawing::Image;
use gfxc_ir::work::Check;

pub type StillEncoder = fn(&Image, StillOptions, Check) -> Result<Vec<u8>, EncodeError>;

#[derive(Clone, Copy)]
pub struct StillOptions {
    pub quality: u8,
    /// The dots per inch that the file records.
    pub dpi: Option<u16>,
    pub priority: Priority,
    /// How many threads the encoder may use.
    pub jobs: usize,
}

pub fn png(image: &Image, options: StillOptions, check: Check) -> Result<Vec<u8>, EncodeError> {
    let mut file = encode_png(image, options.priority, options.jobs, check)?;
    options.dpi.into_iter().for_each(|dpi| set_png_resolution(&mut file, dpi));
    Ok(file)
}

pub fn jpeg(image: &Image, options: StillOptions, check: Check) -> Result<Vec<u8>, EncodeError> {
    encode_jpeg(image, options.quality, options.dpi, check)
}
