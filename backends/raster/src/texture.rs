//! Images in the form that tiny-skia samples: premultiplied, and reduced if they shrink.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use gfxc_ir::drawing::{Color, Image, are_opaque};
use gfxc_ir::runtime::{Charge, Control, Stop};
use gfxc_ir::work::Check;
use rustc_hash::FxHashMap;

/// An image at one size.
pub(crate) struct Texture {
    /// Premultiplied, unless the image itself will do because it is opaque.
    pub(crate) pixels: Option<Image>,
    /// What rounding took from each colour channel of a translucent image, in 256ths and plus 128.
    /// Without it, a faint pixel would have one of only a few hues.
    pub(crate) remainders: Option<Image>,
    source: Weak<Image>,
    _memory: Charge,
}

/// An image's address, and a width and height.
type Key = (usize, u32, u32);

/// The textures of the images that are still in use, so that each is made once.
#[derive(Default)]
pub(crate) struct Textures(Mutex<FxHashMap<Key, Arc<Texture>>>);

impl Textures {
    /// The texture of an image, at its own size or a smaller one.
    pub(crate) fn get(
        &self,
        image: &Arc<Image>,
        (width, height): (u32, u32),
        control: &Control,
        check: Check,
    ) -> Result<Arc<Texture>, Stop> {
        let mut textures = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (Arc::as_ptr(image).addr(), width, height);
        if let Some(known) = textures.get(&key) {
            return Ok(known.clone());
        }
        textures.retain(|_, texture| texture.source.strong_count() > 0);
        let (is_opaque, mut memory) = (are_opaque(&image.pixels), control.charge());
        let (mut pixels, mut remainders) = (None, None);
        if !is_opaque || (width, height) != (image.width, image.height) {
            let is_faint = |pixel: &u32| (1..FAINT).contains(&Color::from_pixel(*pixel).alpha);
            let bytes = width as usize * height as usize * size_of::<u32>();
            memory.set(bytes)?;
            if !is_opaque && image.pixels.iter().any(is_faint) {
                memory.set(2 * bytes)?;
                remainders = Some(Image::new(width, height));
            }
            resample(image, pixels.insert(Image::new(width, height)), remainders.as_mut(), check)?;
        }
        let texture =
            Texture { pixels, remainders, source: Arc::downgrade(image), _memory: memory };
        Ok(textures.entry(key).or_insert(Arc::new(texture)).clone())
    }
}

/// From this alpha up, premultiplying moves a colour by one level at most.
const FAINT: u8 = 128;

/// Gives each pixel of `reduced` the mean of the part of `image` that it covers.
fn resample(
    image: &Image,
    reduced: &mut Image,
    mut remainders: Option<&mut Image>,
    check: Check,
) -> Result<(), Stop> {
    let (width, narrow) = (image.width as usize, reduced.width as usize);
    let mut sums = vec![[0.0_f32; 4]; width];
    for y in 0..reduced.height {
        check()?;
        sums.fill([0.0; 4]);
        for (row, share) in shares(y, reduced.height, image.height) {
            for (sum, pixel) in sums.iter_mut().zip(&image.pixels[row * width..][..width]) {
                let [red, green, blue, alpha] = pixel.to_le_bytes().map(f32::from);
                add(sum, [red, green, blue, 255.0], share * alpha / 255.0);
            }
        }
        for x in 0..reduced.width {
            let mut mean = [0.0; 4];
            shares(x, reduced.width, image.width)
                .for_each(|(x, share)| add(&mut mean, sums[x], share));
            let (offset, bytes) =
                (y as usize * narrow + x as usize, mean.map(|it| (it + 0.5) as u8));
            reduced.pixels[offset] = u32::from_le_bytes(bytes);
            if let Some(remainders) = &mut remainders {
                // The colour is what must be kept, so it follows the rounding of the alpha.
                let scale = f32::from(bytes[3]) / mean[3].max(f32::MIN_POSITIVE);
                let exact = mean.map(|it| it * scale);
                let bytes = exact.map(|it| (it + 0.5) as u8);
                let rest =
                    |index: usize| ((exact[index] - f32::from(bytes[index])) * 256.0 + 128.5) as u8;
                reduced.pixels[offset] = u32::from_le_bytes(bytes);
                remainders.pixels[offset] = u32::from_le_bytes([rest(0), rest(1), rest(2), 255]);
            }
        }
    }
    Ok(())
}

#[inline]
fn add(sum: &mut [f32; 4], values: [f32; 4], weight: f32) {
    sum.iter_mut().zip(values).for_each(|(sum, value)| *sum += value * weight);
}

/// The pixels of a side of `full` that one of `reduced` covers, each with its share.
#[inline]
fn shares(index: u32, reduced: u32, full: u32) -> impl Iterator<Item = (usize, f32)> {
    let (start, end) = (index * full, (index + 1) * full);
    (start / reduced..end.div_ceil(reduced)).map(move |pixel| {
        let overlap = end.min((pixel + 1) * reduced) - start.max(pixel * reduced);
        (pixel as usize, overlap as f32 / full as f32)
    })
}
