//! Writing GIF.
//!
//! A frame holds only the pixels that change, with a palette of its own. But no GIF frame can make
//! a pixel transparent again: for that, the frame before must cover the picture and then wipe it.

use std::io::Write;

use gfxc_ir::drawing::Image;
use gif::{DisposalMethod, Encoder, Frame, Repeat};
use quantette::PaletteSize;
use quantette::color_map::IndexedColorMap;
use quantette::deps::palette::{Srgb, cast};
use quantette::wu::{BinnerU8x3, WuU8x3};

use crate::EncodeError;
use crate::frame::Region;

type Rgb = [u8; 3];

/// The colours in a palette, besides the entry for transparency.
const COLORS: u8 = 255;
/// The highest frame rate of a GIF. Browsers replace shorter delays with a tenth of a second.
pub const MOST_GIF_FPS: f64 = 50.0;

/// A compressed frame.
pub struct GifFrame(Frame<'static>);

impl GifFrame {
    /// Compresses `image`, given the frames on either side of it, which have its size.
    pub fn new(previous: Option<&Image>, image: &Image, next: Option<&Image>) -> Self {
        let wipes = match next {
            Some(next) => uncovers(image, next),
            // The first frame comes next, and not every viewer wipes the picture by itself.
            None => !image.pixels.iter().copied().all(is_visible),
        };
        let below = previous.filter(|previous| !uncovers(previous, image));
        let region = match below {
            Some(below) if !wipes => Region::changed(below, image),
            _ => Region::whole(image),
        };
        let mut painted: Vec<_> = region.pixels(image).map(is_visible).collect();
        if let Some(below) = below {
            let changed =
                region.pixels(image).zip(region.pixels(below)).map(|(new, old)| new != old);
            painted.iter_mut().zip(changed).for_each(|(painted, changed)| *painted &= changed);
        }
        let colors = region.pixels(image).zip(&painted).filter(|(_, painted)| **painted);
        let colors: Vec<_> = colors.map(|(pixel, _)| rgb(pixel)).collect();
        let (mut palette, indices) = exact_palette(&colors).unwrap_or_else(|| quantize(&colors));
        let transparent = palette.len() as u8;
        palette.push([0; 3]);
        let mut indices = indices.into_iter();
        let index =
            |painted: bool| painted.then(|| indices.next()).flatten().unwrap_or(transparent);
        let mut frame = Frame {
            dispose: if wipes { DisposalMethod::Background } else { DisposalMethod::Keep },
            transparent: Some(transparent),
            left: region.columns.start as u16,
            top: region.rows.start as u16,
            width: region.columns.len() as u16,
            height: region.rows.len() as u16,
            palette: Some(palette.into_flattened()),
            buffer: painted.into_iter().map(index).collect(),
            ..Frame::default()
        };
        frame.make_lzw_pre_encoded();
        Self(frame)
    }
}

/// GIF has no partial transparency.
fn is_visible(pixel: u32) -> bool {
    pixel >> 24 >= 127
}

fn rgb(pixel: u32) -> Rgb {
    let [red, green, blue, _] = pixel.to_le_bytes();
    [red, green, blue]
}

/// Whether some pixel turns transparent.
fn uncovers(before: &Image, after: &Image) -> bool {
    let pairs = before.pixels.iter().zip(&after.pixels);
    pairs.fold(false, |found, (&old, &new)| found | (is_visible(old) & !is_visible(new)))
}

/// The distinct colours and the index of each pixel, if there are few enough.
fn exact_palette(colors: &[Rgb]) -> Option<(Vec<Rgb>, Vec<u8>)> {
    let mut palette = Vec::new();
    let mut known = rustc_hash::FxHashMap::default();
    let mut indices = Vec::with_capacity(colors.len());
    for run in colors.chunk_by(|a, b| a == b) {
        let index = *known.entry(run[0]).or_insert_with(|| {
            palette.push(run[0]);
            palette.len() - 1
        });
        if index >= usize::from(COLORS) {
            return None;
        }
        indices.resize(indices.len() + run.len(), index as u8);
    }
    Some((palette, indices))
}

fn quantize(colors: &[Rgb]) -> (Vec<Rgb>, Vec<u8>) {
    let colors: &[Srgb<u8>] = cast::from_array_slice(colors);
    // This fails only for no pixels, or for more than any canvas has.
    let Ok(wu) = WuU8x3::run_slice(colors, BinnerU8x3::<32, 64, 32>::new()) else {
        return Default::default();
    };
    let map = wu.color_map(PaletteSize::from_u8_clamped(COLORS));
    let indices = map.map_to_indices(colors);
    (cast::into_array_vec(map.into_palette().into_vec()), indices)
}

/// Writes a GIF.
pub struct GifWriter<W: Write> {
    encoder: Encoder<W>,
    /// How long a frame should last, in the hundredths of a second that GIF counts in.
    delay: f64,
    /// How far rounding has left the animation behind.
    owed: f64,
}

impl<W: Write> GifWriter<W> {
    /// Starts a file that plays so many times, or for ever if that is 0.
    pub fn new(
        out: W,
        (width, height): (u32, u32),
        fps: f64,
        plays: u16,
    ) -> Result<Self, EncodeError> {
        let mut encoder = Encoder::new(out, width as u16, height as u16, &[])?;
        // GIF counts the repeats after the first play. Its 0 is for ever, so once is no count at all.
        match plays {
            0 => encoder.set_repeat(Repeat::Infinite)?,
            1 => {}
            _ => encoder.set_repeat(Repeat::Finite(plays - 1))?,
        }
        Ok(Self { encoder, delay: (100.0 / fps.min(MOST_GIF_FPS)).min(u16::MAX.into()), owed: 0.0 })
    }

    /// Adds the next frame.
    pub fn write(&mut self, GifFrame(mut frame): GifFrame) -> Result<(), EncodeError> {
        self.owed += self.delay;
        frame.delay = self.owed.round() as u16;
        self.owed -= f64::from(frame.delay);
        Ok(self.encoder.write_lzw_pre_encoded_frame(&frame)?)
    }

    /// Ends the file.
    pub fn finish(self) -> Result<W, EncodeError> {
        Ok(self.encoder.into_inner()?)
    }
}
