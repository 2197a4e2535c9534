//! Images, without loss.

use std::io::Write;

use gfxc_codecs::compress_rgb;
use gfxc_ir::drawing::kurbo::{Affine, Vec2};
use gfxc_ir::drawing::{Color, Image, are_opaque};
use gfxc_ir::work::Check;
use pdf_writer::types::Predictor;
use pdf_writer::writers::ImageXObject;
use pdf_writer::{Filter, Ref};

use crate::Result;
use crate::file::{File, deflate};

/// The most pixels that an image is enlarged to.
const MOST_ENLARGED_PIXELS: u64 = 1 << 20;

/// How an image is to look where it is magnified.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Sampling {
    Nearest,
    /// It is first enlarged by this factor. Each reader interpolates in its own way, some not at
    /// all and Poppler half a pixel off, which shows if the pixels are large.
    Smooth(u32),
}

impl Sampling {
    /// For an image under a transform to canvas pixels. Powers of two keep its copies few.
    pub(crate) fn smooth(image: &Image, transform: Affine) -> Self {
        let [a, b, c, d, ..] = transform.as_coeffs();
        let magnification = Vec2::new(a, b).length().max(Vec2::new(c, d).length());
        let fits = |factor: u32| {
            (image.pixels.len() as u64) * u64::from(factor).pow(2) <= MOST_ENLARGED_PIXELS
        };
        let mut factor = 1;
        while f64::from(factor) * 1.25 < magnification && fits(factor * 2) {
            factor *= 2;
        }
        Self::Smooth(factor)
    }
}

/// Writes an image, compressed on up to `jobs` threads.
pub(crate) fn write(
    file: &mut File<impl Write>,
    image: &Image,
    sampling: Sampling,
    jobs: usize,
    check: Check,
) -> Result<Ref> {
    let image = match sampling {
        Sampling::Smooth(factor @ 2..) => &enlarge(image, factor),
        Sampling::Smooth(_) | Sampling::Nearest => image,
    };
    let smooth = sampling != Sampling::Nearest;
    let describe = |object: &mut ImageXObject| {
        object.width(image.width as i32).height(image.height as i32);
        object.bits_per_component(8).interpolate(smooth).filter(Filter::FlateDecode);
    };
    let mut mask = None;
    if !are_opaque(&image.pixels) {
        let alpha: Vec<_> = image.pixels.iter().map(|&it| Color::from_pixel(it).alpha).collect();
        let data = deflate(&alpha)?;
        mask = Some(file.add(|chunk, id| {
            let mut object = chunk.image_xobject(id, &data);
            describe(&mut object);
            object.color_space().device_gray();
        })?);
    }
    let data = compress_rgb(image, jobs, check)?;
    file.add(|chunk, id| {
        let mut object = chunk.image_xobject(id, &data);
        describe(&mut object);
        object.color_space().device_rgb();
        if let Some(mask) = mask {
            object.s_mask(mask);
        }
        object
            .decode_parms()
            .predictor(Predictor::PngOptimum)
            .colors(3)
            .columns(image.width as i32);
    })
}

/// Interpolates bilinearly, with each colour weighted by its alpha.
fn enlarge(image: &Image, factor: u32) -> Image {
    let neighbors = |place: u32, length: u32| {
        let center = ((place as f32 + 0.5) / factor as f32 - 0.5).max(0.0);
        let (before, share) = (center as u32, center.fract());
        [(before, 1.0 - share), ((before + 1).min(length - 1), share)]
    };
    let pixel = |x: u32, y: u32| {
        let mut sum = [0.0; 4];
        for (row, row_share) in neighbors(y, image.height) {
            for (column, share) in neighbors(x, image.width) {
                let pixel = image.pixels[(row * image.width + column) as usize];
                let [red, green, blue, alpha] = Color::from_pixel(pixel).channels();
                let weight = row_share * share * alpha;
                sum.iter_mut()
                    .zip([red, green, blue, 1.0])
                    .for_each(|(sum, it)| *sum += it * weight);
            }
        }
        let [red, green, blue, alpha] = sum;
        let channels = [red / alpha, green / alpha, blue / alpha, alpha];
        u32::from_le_bytes(channels.map(|it| (it * 255.0 + 0.5) as u8))
    };
    let (width, height) = (image.width * factor, image.height * factor);
    let pixels = (0..height).flat_map(|y| (0..width).map(move |x| pixel(x, y))).collect();
    Image { width, height, pixels }
}
