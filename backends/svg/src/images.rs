//! Embedded images.

use std::io::{Read, Seek, Write};
use std::sync::{Arc, Weak};

use base64::prelude::{BASE64_STANDARD, Engine};
use gfxc_codecs::{EncodeError, Priority, encode_png};
use gfxc_ir::drawing::Image;
use gfxc_ir::drawing::kurbo::Affine;
use gfxc_ir::work::Check;
use svg::node::element::{self, Definitions, Group, Use};

use crate::body::Body;

/// However badly this many pixels compress, they fit in an attribute that XML readers accept.
const MOST_PIXELS: usize = 3 << 19;

/// The images that the document defines, so that each is embedded once.
#[derive(Default)]
pub(crate) struct Images {
    live: Vec<(Weak<Image>, usize)>,
    count: usize,
}

impl Images {
    pub(crate) fn draw<S: Read + Write + Seek>(
        &mut self,
        image: &Arc<Image>,
        transform: Affine,
        body: &mut Body<S>,
        check: Check,
    ) -> Result<(), EncodeError> {
        let known = self.live.iter().find(|(it, _)| it.as_ptr() == Arc::as_ptr(image));
        let number = known.map_or(self.count, |(_, number)| *number);
        if known.is_none() {
            let group = Group::new().set("id", format!("image{number}"));
            let group = embed(image, check)?.into_iter().fold(group, Group::add);
            body.push(Definitions::new().add(group))?;
            self.live.retain(|(it, _)| it.strong_count() > 0);
            self.live.push((Arc::downgrade(image), number));
            self.count += 1;
        }
        let [a, b, c, d, e, f] = transform.as_coeffs().map(|it| it as f32);
        let matrix = format!("matrix({a} {b} {c} {d} {e} {f})");
        Ok(body.push(Use::new().set("href", format!("#image{number}")).set("transform", matrix))?)
    }
}

/// An image at the origin as PNG data, in strips if it is large.
pub(crate) fn embed(image: &Image, check: Check) -> Result<Vec<element::Image>, EncodeError> {
    let width = image.width;
    let rows = MOST_PIXELS / width as usize;
    let strips = image.pixels.chunks(rows * width as usize).zip((0..).step_by(rows));
    let embed_strip = |(pixels, top): (&[u32], usize)| {
        let height = pixels.len() as u32 / width;
        let png = encode_png(
            &Image { width, height, pixels: pixels.to_vec() },
            Priority::Size,
            1,
            check,
        )?;
        let mut link = String::from("data:image/png;base64,");
        BASE64_STANDARD.encode_string(png, &mut link);
        Ok(element::Image::new()
            .set("y", top)
            .set("width", width)
            .set("height", height)
            .set("href", link))
    };
    strips.map(embed_strip).collect()
}
