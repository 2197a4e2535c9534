//! Embedded images.

use std::io;

use base64::prelude::{BASE64_STANDARD, Engine};
use gfxc_codecs::{EncodeError, Priority, encode_png};
use gfxc_ir::drawing::{Color, Image};
use gfxc_ir::work::Check;
use svg::Node;
use svg::node::element::{self, Element};

/// However badly this many pixels compress, they fit in an attribute that XML readers accept.
const MOST_PIXELS: usize = 3 << 19;
/// The rows that two strips share, unless they are very wide.
const OVERLAP: usize = 64;

/// Gives `write` an image at the origin as PNG data, in strips if it is large.
///
/// Where two strips only met, a viewer's soft edges would leave a seam. So they overlap.
pub(crate) fn embed(
    image: &Image,
    check: Check,
    mut write: impl FnMut(Element) -> io::Result<()>,
) -> Result<(), EncodeError> {
    let (width, height) = (image.width as usize, image.height as usize);
    let most_rows = MOST_PIXELS / width;
    let overlap = OVERLAP.min(most_rows / 3);
    for top in (0..height).step_by(most_rows - overlap) {
        let rows = most_rows.min(height - top);
        let mut pixels = image.pixels[top * width..][..rows * width].to_vec();
        let is_last = top + rows == height;
        if top > 0 {
            share(&mut pixels[..overlap * width], width, |upper, _| upper);
        }
        if !is_last {
            share(&mut pixels[(rows - overlap) * width..], width, |_, lower| lower);
        }
        let strip = Image { width: image.width, height: rows as u32, pixels };
        let mut link = String::from("data:image/png;base64,");
        BASE64_STANDARD.encode_string(encode_png(&strip, Priority::Size, 1, check)?, &mut link);
        let element = element::Image::new().set("y", top).set("width", width).set("height", rows);
        write(element.set("xlink:href", link).into())?;
        if is_last {
            break;
        }
    }
    Ok(())
}

/// Fades the translucent pixels in rows that two strips share, so that one over the other gives
/// their alpha back. `choose` picks the alpha of the strip that is painted later, or earlier.
fn share(pixels: &mut [u32], width: usize, choose: impl Fn(u32, u32) -> u32) {
    let rows = (pixels.len() / width) as u32;
    for (row, pixels) in (0..).zip(pixels.chunks_mut(width)) {
        for pixel in pixels {
            let color = Color::from_pixel(*pixel);
            if color.alpha < u8::MAX {
                let alpha = u32::from(color.alpha);
                let upper = alpha * row / (rows - 1);
                let lower = ((alpha - upper) * 255 + (255 - upper) / 2) / (255 - upper);
                *pixel = Color { alpha: choose(upper, lower) as u8, ..color }.to_pixel();
            }
        }
    }
}

/// A small image with each pixel repeated, and by how many times. Some viewers, such as librsvg
/// 2.54, smooth an image whatever it asks for, and this confines their blur to the pixels' edges.
pub(crate) fn enlarged(image: &Image) -> Option<(Image, u32)> {
    const MOST_ENLARGED_PIXELS: u64 = 1 << 18;
    const LONGEST_ENLARGED_SIDE: u32 = 4096;
    let fits = |&factor: &u32| {
        image.pixels.len() as u64 * u64::from(factor * factor) <= MOST_ENLARGED_PIXELS
            && image.width.max(image.height) * factor <= LONGEST_ENLARGED_SIDE
    };
    // Powers of two, so that scaling back is exact.
    let factor = [32, 16, 8, 4, 2].into_iter().find(fits)?;
    let (width, height) = (image.width * factor, image.height * factor);
    let source = |x, y| image.pixels[(y / factor * image.width + x / factor) as usize];
    let pixels = (0..height).flat_map(|y| (0..width).map(move |x| source(x, y))).collect();
    Some((Image { width, height, pixels }, factor))
}

/// Asks for hard edges between an image's pixels: in SVG 1.1's way, and in today's.
pub(crate) fn crisp(mut element: Element) -> Element {
    element.assign("image-rendering", "optimizeSpeed");
    element.assign("style", "image-rendering:pixelated");
    element
}
