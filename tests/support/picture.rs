//! Decoded pictures.

use std::fmt;

use resvg::{tiny_skia, usvg};

/// Pixels of red, green, blue and alpha, not premultiplied, row by row.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    pub width: u32,
    pub height: u32,
    pub pixels: Vec<[u8; 4]>,
}

impl Picture {
    /// Decodes a PNG or a JPEG.
    pub fn decode(file: &[u8]) -> Self {
        let image = gfxc_codecs::decode(file, usize::MAX).unwrap();
        let pixels = image.pixels.into_iter().map(u32::to_le_bytes).collect();
        Self { width: image.width, height: image.height, pixels }
    }

    /// Draws an SVG with resvg, which is given no fonts.
    ///
    /// resvg draws a stroke thinner than a pixel with up to 29% too little ink on a slant, so a
    /// file that has one is drawn enlarged, and averaged.
    pub fn from_svg(file: &[u8]) -> Self {
        let zoom = if String::from_utf8_lossy(file).contains("stroke-width=\"0.") { 4 } else { 1 };
        let tree = usvg::Tree::from_data(file, &Default::default(), &Default::default()).unwrap();
        let (width, height) = tree.size().to_int_size().dimensions();
        let mut canvas = tiny_skia::Pixmap::new(width * zoom, height * zoom).unwrap();
        let transform = tiny_skia::Transform::from_scale(zoom as f32, zoom as f32);
        resvg::render(&tree, transform, &mut canvas.as_mut());
        let pixel = |index: u32| {
            let (left, top, count) = (index % width * zoom, index / width * zoom, zoom * zoom);
            let [red, green, blue, alpha] = [0, 1, 2, 3].map(|channel| {
                let offset = |n| ((top + n / zoom) * width * zoom + left + n % zoom) * 4 + channel;
                let sum: u32 =
                    (0..count).map(|n| u32::from(canvas.data()[offset(n) as usize])).sum();
                ((sum + count / 2) / count) as u8
            });
            let color = tiny_skia::PremultipliedColorU8::from_rgba(red, green, blue, alpha);
            let color = color.unwrap().demultiply();
            [color.red(), color.green(), color.blue(), color.alpha()]
        };
        Self { width, height, pixels: (0..width * height).map(pixel).collect() }
    }

    pub fn size(&self) -> (u32, u32) {
        (self.width, self.height)
    }

    #[track_caller]
    pub fn pixel(&self, x: u32, y: u32) -> [u8; 4] {
        assert!(x < self.width && y < self.height, "({x}, {y}) is outside {self:?}");
        self.pixels[(y * self.width + x) as usize]
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "a picture of {} x {}", self.width, self.height)
    }
}
