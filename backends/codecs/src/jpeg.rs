//! Writing JPEG.

use std::io::{self, BufWriter, Write};

use gfxc_ir::drawing::Image;
use gfxc_ir::work::Check;
use jpeg_encoder::{Encoder, ImageBuffer, JpegColorType, PixelDensity, rgb_to_ycbcr};

use crate::EncodeError;

/// A JPEG of an opaque image, at a quality from 1 to 100, which records `dpi` if there is one.
pub fn encode_jpeg(
    image: &Image,
    quality: u8,
    dpi: Option<u16>,
    check: Check,
) -> Result<Vec<u8>, EncodeError> {
    let mut output = CheckedOutput { bytes: Vec::new(), check };
    let mut buffered = BufWriter::new(&mut output);
    let mut encoder = Encoder::new(&mut buffered, quality);
    encoder.set_density(dpi.map(PixelDensity::dpi).unwrap_or_default());
    let encoded = encoder.encode_image(Rows(image));
    let flushed = buffered.flush();
    drop(buffered);
    check()?;
    encoded?;
    flushed?;
    Ok(output.bytes)
}

struct Rows<'a>(&'a Image);

impl ImageBuffer for Rows<'_> {
    fn get_jpeg_color_type(&self) -> JpegColorType {
        JpegColorType::Ycbcr
    }

    fn width(&self) -> u16 {
        self.0.width as u16
    }

    fn height(&self) -> u16 {
        self.0.height as u16
    }

    fn fill_buffers(&self, y: u16, buffers: &mut [Vec<u8>; 4]) {
        let width = self.0.width as usize;
        for pixel in &self.0.pixels[usize::from(y) * width..][..width] {
            let [red, green, blue, _] = pixel.to_le_bytes();
            let samples: [u8; 3] = rgb_to_ycbcr(red, green, blue).into();
            buffers.iter_mut().zip(samples).for_each(|(buffer, sample)| buffer.push(sample));
        }
    }
}

/// A failing write is the only way to interrupt the encoder.
struct CheckedOutput<'a> {
    bytes: Vec<u8>,
    check: Check<'a>,
}

impl Write for CheckedOutput<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        (self.check)().map_err(|_| io::Error::other("the run has ended"))?;
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
