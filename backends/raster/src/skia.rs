//! Painting through tiny-skia: shapes that may overlap themselves, and images.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use gfxc_geometry::Vertex;
use gfxc_ir::drawing::kurbo::Affine;
use gfxc_ir::drawing::{Color, Image};
use gfxc_ir::runtime::{Charge, Control, Fault};
use tiny_skia::{
    FillRule, FilterQuality, Paint, PathBuilder, Pattern, PixmapMut, PixmapRef, Shader, SpreadMode,
    Transform,
};

use crate::band::Band;
use crate::blend::premultiply;

/// An image with premultiplied pixels.
pub(crate) struct Texture {
    source: Weak<Image>,
    premultiplied: Image,
    _memory: Charge,
}

/// The textures of the images that are still in use, so that each is converted once.
#[derive(Default)]
pub(crate) struct Textures(Mutex<Vec<Arc<Texture>>>);

impl Textures {
    pub(crate) fn get(&self, image: &Arc<Image>, control: &Control) -> Result<Arc<Texture>, Fault> {
        let mut textures = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = textures.iter().find(|it| it.source.as_ptr() == Arc::as_ptr(image)) {
            return Ok(known.clone());
        }
        textures.retain(|texture| texture.source.strong_count() > 0);
        let mut memory = control.charge();
        memory.set(image.bytes())?;
        let pixels = image.pixels.iter().copied().map(premultiply).collect();
        let premultiplied = Image { pixels, ..**image };
        let texture = Texture { source: Arc::downgrade(image), premultiplied, _memory: memory };
        Ok(textures.push_mut(Arc::new(texture)).clone())
    }
}

pub(crate) fn solid(color: Color) -> Shader<'static> {
    Shader::SolidColor(tiny_skia::Color::from_rgba8(
        color.red,
        color.green,
        color.blue,
        color.alpha,
    ))
}

/// Samples a texture for one band. `transform` takes its pixels to the output's.
pub(crate) fn pattern<'a>(
    texture: &'a Texture,
    transform: Affine,
    band: &Band,
) -> Option<Shader<'a>> {
    let Image { width, height, pixels } = &texture.premultiplied;
    let pixmap = PixmapRef::from_bytes(bytemuck::cast_slice(pixels), *width, *height)?;
    let in_band = transform.then_translate((0.0, -(band.rows.start as f64)).into());
    let [a, b, c, d, e, f] = in_band.as_coeffs().map(|it| it as f32);
    let transform = Transform::from_row(a, b, c, d, e, f);
    Some(Pattern::new(pixmap, SpreadMode::Pad, FilterQuality::Bilinear, 1.0, transform))
}

pub(crate) fn fill<'a>(
    band: &mut Band,
    polygons: impl Iterator<Item = &'a [Vertex]>,
    shader: Shader,
) {
    let (top, bottom) = (band.rows.start as f32, band.rows.end as f32);
    let side = |[_, y]: Vertex| i8::from(y >= bottom) - i8::from(y <= top);
    let mut path = PathBuilder::new();
    for polygon in polygons {
        let (Some(&[x, y]), Some(&[last_x, last_y])) = (polygon.first(), polygon.last()) else {
            continue;
        };
        path.move_to(x, y - top);
        for trio in polygon.windows(3) {
            // A vertex whose edges both stay above the band, or both below it, makes no difference.
            if (side(trio[0]) + side(trio[1]) + side(trio[2])).abs() < 3 {
                path.line_to(trio[1][0], trio[1][1] - top);
            }
        }
        path.line_to(last_x, last_y - top);
        path.close();
    }
    let (width, height) = (band.width as u32, band.rows.len() as u32);
    let pixmap = PixmapMut::from_bytes(bytemuck::cast_slice_mut(band.pixels), width, height);
    if let (Some(mut pixmap), Some(path)) = (pixmap, path.finish()) {
        let paint = Paint { shader, ..Paint::default() };
        pixmap.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None);
    }
}
