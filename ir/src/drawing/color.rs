//! Colours.

/// An sRGB colour whose channels aren't multiplied by its alpha.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Color {
    pub red: u8,
    pub green: u8,
    pub blue: u8,
    pub alpha: u8,
}

#[allow(missing_docs)]
impl Color {
    pub const TRANSPARENT: Self = Self::new(0, 0, 0, 0);
    pub const BLACK: Self = Self::new(0, 0, 0, 255);
    pub const WHITE: Self = Self::new(255, 255, 255, 255);

    pub const fn new(red: u8, green: u8, blue: u8, alpha: u8) -> Self {
        Self { red, green, blue, alpha }
    }

    /// The colour of an [`Image`](super::Image) pixel.
    pub const fn from_pixel(pixel: u32) -> Self {
        let [red, green, blue, alpha] = pixel.to_le_bytes();
        Self { red, green, blue, alpha }
    }

    /// This colour as an [`Image`](super::Image) pixel.
    pub const fn to_pixel(self) -> u32 {
        u32::from_le_bytes([self.red, self.green, self.blue, self.alpha])
    }

    /// Red, green, blue and alpha, from 0 to 1.
    #[inline]
    pub fn channels(self) -> [f32; 4] {
        self.to_pixel().to_le_bytes().map(|channel| f32::from(channel) / 255.0)
    }
}
