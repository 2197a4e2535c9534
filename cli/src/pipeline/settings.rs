//! What the user can choose about the pictures.

use gfxc_geometry::over;
use gfxc_ir::drawing::Color;

use super::Format;

/// How a [`Pipeline`](super::Pipeline) paints and encodes.
#[derive(Clone, Debug)]
pub struct Settings {
    /// Output pixels to a canvas pixel; positive and finite.
    pub scale: f64,
    /// The colour under every picture. JPEG and MP4 have white under that.
    pub background: Option<Color>,
    /// JPEG's quality, from 1 to 100.
    pub quality: u8,
    /// An animation's frames a second; positive and finite.
    pub fps: f64,
    /// Makes an animation show its last picture being drawn, over this many seconds.
    pub reveal: Option<f64>,
    /// How many threads may paint or encode at once. With 1, no thread is started.
    pub jobs: usize,
    /// Whether any format but SVG may be asked for.
    pub raster: bool,
    /// Whether SVG may be asked for.
    pub vector: bool,
    /// Whether PNG may be asked for, whatever `raster` and `reveal` say.
    pub preview: bool,
}

impl Settings {
    /// The colour under a picture in this format.
    pub(super) fn ground(&self, format: Format) -> Option<Color> {
        match format {
            Format::Jpeg | Format::Mp4 => {
                Some(over(self.background.unwrap_or_default(), Color::WHITE))
            }
            Format::Png | Format::Svg | Format::Gif | Format::Apng => self.background,
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            scale: 1.0,
            background: None,
            quality: 90,
            fps: 25.0,
            reveal: None,
            jobs: 1,
            raster: true,
            vector: false,
            preview: false,
        }
    }
}
