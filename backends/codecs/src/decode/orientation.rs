//! The orientation that a camera records in EXIF, in place of turning the pixels.

use gfxc_ir::drawing::Image;

/// How stored pixels map to upright ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Orientation {
    /// Whether stored rows are upright columns.
    transposes: bool,
    // These apply to the stored image.
    flips_x: bool,
    flips_y: bool,
}

impl Orientation {
    /// `exif` starts with its TIFF header. Damaged data counts as upright.
    pub fn from_exif(exif: Option<&[u8]>) -> Self {
        let value = exif.and_then(orientation_tag).unwrap_or(1);
        Self {
            transposes: matches!(value, 5..=8),
            flips_x: matches!(value, 2 | 3 | 7 | 8),
            flips_y: matches!(value, 3 | 4 | 6 | 7),
        }
    }

    pub fn apply(self, stored: &Image) -> Image {
        let Image { width, height, .. } = *stored;
        let pixel = |x: u32, y: u32| {
            let (x, y) = if self.transposes { (y, x) } else { (x, y) };
            let x = if self.flips_x { width - 1 - x } else { x };
            let y = if self.flips_y { height - 1 - y } else { y };
            stored.pixels[y as usize * width as usize + x as usize]
        };
        let (width, height) = if self.transposes { (height, width) } else { (width, height) };
        let mut pixels = Vec::with_capacity(stored.pixels.len());
        for y in 0..height {
            pixels.extend((0..width).map(|x| pixel(x, y)));
        }
        Image { width, height, pixels }
    }
}

fn orientation_tag(tiff: &[u8]) -> Option<usize> {
    const ORIENTATION: usize = 0x0112;
    const ENTRY_BYTES: usize = 12;
    const SHORT: usize = 3;
    let is_big_endian = tiff.starts_with(b"MM");
    let number = |offset: usize, length: usize| {
        let bytes = tiff.get(offset..)?.get(..length)?.iter();
        let append = |number: usize, &byte: &u8| number << 8 | usize::from(byte);
        Some(if is_big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) })
    };
    let directory = number(4, 4)?;
    let mut entries = (0..number(directory, 2)?).map(|index| directory + 2 + index * ENTRY_BYTES);
    let entry = entries.find(|&entry| number(entry, 2) == Some(ORIENTATION))?;
    number(entry + 8, 2).filter(|_| number(entry + 2, 2) == Some(SHORT))
}
