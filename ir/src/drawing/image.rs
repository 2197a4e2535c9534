//! Grids of pixels.

use kurbo::{Affine, Point};

/// A grid of exact pixels.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    /// Pixels in a row.
    pub width: u32,
    /// Rows.
    pub height: u32,
    /// Row by row from the top; red in the lowest byte, alpha in the highest, not premultiplied.
    pub pixels: Vec<u32>,
}

impl Image {
    /// A transparent image.
    pub fn new(width: u32, height: u32) -> Self {
        Self { width, height, pixels: vec![0; width as usize * height as usize] }
    }

    /// The position of a pixel in `pixels`, if it is inside the image.
    #[inline]
    pub fn offset(&self, x: i32, y: i32) -> Option<usize> {
        let (x, y) = (x as u32, y as u32);
        (x < self.width && y < self.height).then(|| y as usize * self.width as usize + x as usize)
    }

    /// Where a transform puts its corners, in order round it.
    pub fn corners(&self, transform: Affine) -> [Point; 4] {
        let (right, bottom) = (self.width.into(), self.height.into());
        [(0.0, 0.0), (right, 0.0), (right, bottom), (0.0, bottom)]
            .map(|it| transform * Point::from(it))
    }

    /// The memory that the pixels take.
    pub fn bytes(&self) -> usize {
        size_of_val(self.pixels.as_slice())
    }
}

/// Whether all these [`Image`] pixels have full alpha.
#[inline]
pub fn are_opaque(pixels: &[u32]) -> bool {
    // With no early exit, the loop is vectorised.
    pixels.iter().fold(u32::MAX, |all, pixel| all & pixel) >> 24 == 255
}
