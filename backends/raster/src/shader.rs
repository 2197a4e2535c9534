//! The colours of gradients and images, which tiny-skia works out.
//!
//! It gives 8 bits a channel, premultiplied, which is too few for faint paint. So a gradient's
//! colour and alpha are shaded apart, and an image has a second texture for its remainders.

use std::ops::Range;
use std::sync::Arc;

use gfxc_ir::drawing::kurbo::{Affine, Vec2};
use gfxc_ir::drawing::{Color, Gradient, GradientShape, Image};
use gfxc_ir::runtime::Stop;
use tiny_skia::{
    BlendMode, FilterQuality, GradientStop, LinearGradient, Paint, Pattern, PixmapMut, PixmapRef,
    Point, RadialGradient, Rect, SpreadMode, Transform,
};

use crate::STRIP;
use crate::texture::Texture;

/// The most columns that are shaded at once.
pub(crate) const MOST_COLUMNS: usize = 256;
/// The most samples of an image along each side of an output pixel.
const MOST_SAMPLES: f64 = 16.0;

/// Red, green, blue and alpha for each row of a column, from 0 to 1 and premultiplied.
pub(crate) type Shade = [[f32; STRIP]; 4];

/// A colour for each pixel of the output.
pub(crate) enum Shader<'a> {
    Solid(Color),
    Gradient(Box<GradientShader>),
    Image(Box<ImageShader<'a>>),
}

impl Shader<'_> {
    /// Shades some columns of the strip that starts at row `top`.
    pub(crate) fn shade(&self, columns: Range<usize>, top: usize, shades: &mut [Shade]) {
        // A row of tiny-skia's pixmap is a column of the strip.
        let to_pixmap = Affine::new([0.0, 1.0, 1.0, 0.0, -(top as f64), -(columns.start as f64)]);
        match self {
            Self::Solid(color) => {
                let [red, green, blue, alpha] = color.channels();
                shades
                    .fill([red * alpha, green * alpha, blue * alpha, alpha].map(|it| [it; STRIP]));
            }
            Self::Gradient(gradient) => gradient.shade(to_pixmap, shades),
            Self::Image(image) => image.shade(to_pixmap, shades),
        }
    }
}

pub(crate) struct GradientShader {
    colors: tiny_skia::Shader<'static>,
    /// The alphas as greys, with the greatest as white, unless they are all the same.
    alphas: Option<tiny_skia::Shader<'static>>,
    most_alpha: f32,
    /// From the unit gradient to the output.
    transform: Affine,
}

impl GradientShader {
    /// `scale` takes the canvas to the output. A gradient that paints nothing has no shader.
    pub(crate) fn new(gradient: &Gradient, scale: Affine) -> Option<Self> {
        let transform = scale * gradient.to_unit()?.inverse();
        let alphas = gradient.stops().iter().map(|stop| stop.color.alpha);
        let most = alphas.clone().max().filter(|&most| most > 0)?;
        let shader = |color: &dyn Fn(Color) -> [f32; 3]| {
            let stops = gradient.stops().iter().map(|stop| {
                let [red, green, blue] = color(stop.color);
                Some(GradientStop::new(
                    stop.offset,
                    tiny_skia::Color::from_rgba(red, green, blue, 1.0)?,
                ))
            });
            let (stops, origin) = (stops.collect::<Option<_>>()?, Point::zero());
            let (pad, identity) = (SpreadMode::Pad, Transform::identity());
            match gradient.shape {
                GradientShape::Linear { .. } => {
                    LinearGradient::new(origin, Point::from_xy(1.0, 0.0), stops, pad, identity)
                }
                GradientShape::Radial { .. } => {
                    RadialGradient::new(origin, 0.0, origin, 1.0, stops, pad, identity)
                }
            }
        };
        let colors = shader(&|color| std::array::from_fn(|index| color.channels()[index]))?;
        let alphas = (alphas.min() != Some(most))
            .then(|| shader(&|color| [f32::from(color.alpha) / f32::from(most); 3]))
            .flatten();
        Some(Self { colors, alphas, most_alpha: f32::from(most) / 255.0, transform })
    }

    fn shade(&self, to_pixmap: Affine, shades: &mut [Shade]) {
        let placed = |shader: &tiny_skia::Shader<'static>| {
            let mut shader = shader.clone();
            shader.transform(narrow(to_pixmap * self.transform));
            shader
        };
        shades.fill([[0.0; STRIP]; 4]);
        render(placed(&self.colors), shades, |shade, values| add(shade, values, self.most_alpha));
        if let Some(alphas) = &self.alphas {
            render(placed(alphas), shades, |shade, [alphas, ..]| {
                for channel in shade {
                    channel.iter_mut().zip(alphas).for_each(|(it, alpha)| *it *= alpha / 255.0);
                }
            });
        }
    }
}

pub(crate) struct ImageShader<'a> {
    image: &'a Image,
    texture: Arc<Texture>,
    /// From the texture to the output.
    transform: Affine,
    quality: FilterQuality,
    /// The samples across and down each pixel.
    samples: [u32; 2],
}

impl<'a> ImageShader<'a> {
    /// `transform` takes the image to the output, and `texture` gives it at a size.
    ///
    /// An image that shrinks is halved along each of its axes while its pixels stay smaller than the
    /// output's. What is left of the shrinking, in any direction, is met by taking more samples.
    pub(crate) fn new(
        image: &'a Image,
        transform: Affine,
        smooth: bool,
        texture: impl FnOnce((u32, u32)) -> Result<Arc<Texture>, Stop>,
    ) -> Result<Self, Stop> {
        let [a, b, c, d, e, f] = transform.as_coeffs();
        let is_aligned =
            [a, b, c, d] == [1.0, 0.0, 0.0, 1.0] && e.fract() == 0.0 && f.fract() == 0.0;
        let (mut size, mut samples, mut reduced) =
            ((image.width, image.height), [1.0; 2], transform);
        let interpolates = smooth && !is_aligned;
        if interpolates {
            let halved = |side: u32, step: Vec2| {
                let mut sides =
                    std::iter::successors(Some(side), |&it| (it > 1).then(|| it.div_ceil(2)));
                // A little over a half, so that rounding up can't cost a whole level.
                sides
                    .find(|&it| step.length() * f64::from(side) / f64::from(it) > 0.51)
                    .unwrap_or(1)
            };
            size = (halved(size.0, Vec2::new(a, b)), halved(size.1, Vec2::new(c, d)));
            loop {
                let [x, y] = [(image.width, size.0), (image.height, size.1)]
                    .map(|(full, reduced)| f64::from(full) / f64::from(reduced));
                reduced = transform.pre_scale_non_uniform(x, y);
                let [a, b, c, d, ..] = reduced.inverse().as_coeffs();
                samples = [(a, b), (c, d)].map(|step| (Vec2::from(step).length() - 0.01).ceil());
                if samples[0].max(samples[1]) <= MOST_SAMPLES || size == (1, 1) {
                    break;
                }
                size = (size.0.div_ceil(2), size.1.div_ceil(2));
            }
        }
        Ok(Self {
            image,
            texture: texture(size)?,
            transform: reduced,
            quality: if interpolates { FilterQuality::Bilinear } else { FilterQuality::Nearest },
            samples: samples.map(|it| if size == (1, 1) { 1 } else { (it as u32).max(1) }),
        })
    }

    fn shade(&self, to_pixmap: Affine, shades: &mut [Shade]) {
        shades.fill([[0.0; STRIP]; 4]);
        let [across, down] = self.samples;
        let weight = 1.0 / (across * down) as f32;
        let offset = |index: u32, count: u32| (f64::from(index) + 0.5) / f64::from(count) - 0.5;
        for sample in 0..across * down {
            let shift = Vec2::new(offset(sample % across, across), offset(sample / across, down));
            let transform = narrow(to_pixmap * self.transform.then_translate(shift));
            let pattern = |image| pattern(image, self.quality, transform);
            if let Some(pattern) = pattern(self.texture.pixels.as_ref().unwrap_or(self.image)) {
                render(pattern, shades, |shade, values| add(shade, values, weight));
            }
            if let Some(pattern) = self.texture.remainders.as_ref().and_then(pattern) {
                render(pattern, shades, |shade, [red, green, blue, _]| {
                    let values =
                        [red, green, blue, [128.0; STRIP]].map(|it| it.map(|it| it - 128.0));
                    add(shade, values, weight / 256.0);
                });
            }
        }
    }
}

fn pattern(
    image: &Image,
    quality: FilterQuality,
    transform: Transform,
) -> Option<tiny_skia::Shader<'_>> {
    let pixmap =
        PixmapRef::from_bytes(bytemuck::cast_slice(&image.pixels), image.width, image.height)?;
    Some(Pattern::new(pixmap, SpreadMode::Pad, quality, 1.0, transform))
}

/// Runs a shader, and gives `combine` each column's channels from 0 to 255.
#[inline]
fn render(shader: tiny_skia::Shader, shades: &mut [Shade], combine: impl Fn(&mut Shade, Shade)) {
    let mut pixels = vec![[0_u32; STRIP]; shades.len()];
    let (width, height) = (STRIP as u32, shades.len() as u32);
    let pixmap = PixmapMut::from_bytes(bytemuck::cast_slice_mut(&mut pixels), width, height);
    if let Some((mut pixmap, all)) =
        pixmap.zip(Rect::from_xywh(0.0, 0.0, width as f32, height as f32))
    {
        let paint = Paint {
            shader,
            blend_mode: BlendMode::Source,
            anti_alias: false,
            force_hq_pipeline: true,
            ..Paint::default()
        };
        pixmap.fill_rect(all, &paint, Transform::identity(), None);
    }
    for (shade, pixels) in shades.iter_mut().zip(pixels) {
        combine(
            shade,
            [0, 8, 16, 24].map(|shift| pixels.map(|it| (it >> shift & 255) as i32 as f32)),
        );
    }
}

#[inline]
fn add(shade: &mut Shade, values: Shade, weight: f32) {
    let pairs = shade.as_flattened_mut().iter_mut().zip(values.as_flattened());
    pairs.for_each(|(sum, value)| *sum += value * (weight / 255.0));
}

fn narrow(transform: Affine) -> Transform {
    let [a, b, c, d, e, f] = transform.as_coeffs().map(|it| it as f32);
    Transform::from_row(a, b, c, d, e, f)
}
