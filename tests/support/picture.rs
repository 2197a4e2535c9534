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
    pub fn from_svg(file: &[u8]) -> Self {
        let tree = usvg::Tree::from_data(file, &Default::default(), &Default::default()).unwrap();
        let size = tree.size().to_int_size();
        let mut canvas = tiny_skia::Pixmap::new(size.width(), size.height()).unwrap();
        resvg::render(&tree, tiny_skia::Transform::identity(), &mut canvas.as_mut());
        let pixels = (canvas.pixels().iter().map(|pixel| pixel.demultiply()))
            .map(|color| [color.red(), color.green(), color.blue(), color.alpha()])
            .collect();
        Self { width: size.width(), height: size.height(), pixels }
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
