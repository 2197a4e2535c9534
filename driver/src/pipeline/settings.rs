//! What the user can choose about the pictures.

use gfxc_geometry::over;
use gfxc_ir::drawing::Color;

use crate::Paper;
use crate::output::{Format, info};

/// How pictures are painted and encoded.
#[derive(Clone, Debug)]
pub struct RenderSettings {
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
    /// How many times a GIF or an APNG plays, or 0 for ever.
    pub plays: u16,
    /// The page that every picture is fitted to, in place of `scale`.
    pub paper: Option<Paper>,
    /// The least room round a picture on `paper`, in millimetres.
    pub margin: f64,
    /// The output pixels in an inch. Without it there are 300 on `paper`, and 96 in a PDF or a plot.
    pub dpi: Option<u16>,
    /// Raises `scale` for a picture whose longer side would have fewer pixels than this.
    pub least_side: u32,
    /// Whether an SVG holds only what a pen can do.
    pub plot: bool,
    /// How many threads may paint or encode at once. With 1, no thread is started.
    pub jobs: usize,
}

impl RenderSettings {
    /// The colour under a picture in this format.
    pub(super) fn background_for(&self, format: Format) -> Option<Color> {
        if info(format).is_opaque {
            return Some(over(self.background.unwrap_or_default(), Color::WHITE));
        }
        self.background
    }
}

impl Default for RenderSettings {
    fn default() -> Self {
        Self {
            scale: 1.0,
            background: None,
            quality: 90,
            fps: 25.0,
            reveal: None,
            plays: 0,
            paper: None,
            margin: 10.0,
            dpi: None,
            least_side: 0,
            plot: false,
            jobs: 1,
        }
    }
}
