//! The commands.

use std::sync::Arc;

use kurbo::{Affine, BezPath, Point};

use super::{BlendMode, Color, Compositing, FillRule, GlyphRun, Image, Paint, StrokeStyle};

/// What a program calls a picture that it outputs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PictureName {
    /// Nothing: it is named after the program, with a number only if there are several.
    Unnamed,
    /// Nothing, but it is numbered even if it is the only one.
    Numbered,
    /// A file name.
    File(String),
}

/// One step of drawing. It travels with the span of the source that made it.
///
/// A command paints each place at most once, however its shape overlaps itself. `compositing` is
/// `None` in the common case, which means [`Compositing::NORMAL`].
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Command {
    /// Starts a new, transparent canvas. Every stream begins with one.
    Canvas { width: u32, height: u32 },
    /// Replaces every pixel.
    Clear { color: Color },
    /// Fills a path; open subpaths count as closed.
    Fill { path: BezPath, rule: FillRule, paint: Paint, compositing: Option<Arc<Compositing>> },
    /// Strokes a path.
    Stroke {
        path: BezPath,
        style: StrokeStyle,
        paint: Paint,
        compositing: Option<Arc<Compositing>>,
    },
    /// Strokes one straight line with butt caps. Unlike a `Stroke`, it allocates nothing.
    Segment { from: Point, to: Point, color: Color, width: f64 },
    /// Fills the outlines of shaped text, by the non-zero rule.
    Glyphs { run: Arc<GlyphRun>, paint: Paint, compositing: Option<Arc<Compositing>> },
    /// Paints an image. `transform` takes its pixels to the canvas's. Enlarged, its pixels are
    /// interpolated if `smooth`, and have hard edges if not.
    Image {
        image: Arc<Image>,
        transform: Affine,
        smooth: bool,
        compositing: Option<Arc<Compositing>>,
    },
    /// Replaces a rectangle of pixels with exactly these, with no blending.
    Bitmap { x: i32, y: i32, image: Arc<Image> },
    /// Paints one whole pixel.
    Pixel { x: i32, y: i32, color: Color },
    /// Paints the whole pixels of a Bresenham line between two whole-numbered points, both
    /// included. A tie steps towards `to`.
    PixelLine { from: Point, to: Point, color: Color },
    /// Outputs the picture so far. Drawing may go on.
    Output { name: PictureName },
}

// Programs make millions of commands, and each is copied on its way to the renderer.
const _: () = assert!(size_of::<Command>() <= 80);

impl Command {
    /// A fill by the non-zero rule, with normal compositing.
    pub fn fill(path: BezPath, paint: impl Into<Paint>) -> Self {
        Self::Fill { path, rule: FillRule::NonZero, paint: paint.into(), compositing: None }
    }

    /// A stroke with normal compositing.
    pub fn stroke(path: BezPath, style: StrokeStyle, paint: impl Into<Paint>) -> Self {
        Self::Stroke { path, style, paint: paint.into(), compositing: None }
    }

    /// A smooth image with normal compositing.
    pub fn image(image: Arc<Image>, transform: Affine) -> Self {
        Self::Image { image, transform, smooth: true, compositing: None }
    }

    /// What it paints with, unless that is an image or nothing.
    #[inline]
    pub fn paint(&self) -> Option<Paint> {
        match self {
            Self::Fill { paint, .. } | Self::Stroke { paint, .. } | Self::Glyphs { paint, .. } => {
                Some(paint.clone())
            }
            Self::Clear { color }
            | Self::Segment { color, .. }
            | Self::Pixel { color, .. }
            | Self::PixelLine { color, .. } => Some(Paint::Color(*color)),
            Self::Canvas { .. }
            | Self::Image { .. }
            | Self::Bitmap { .. }
            | Self::Output { .. } => None,
        }
    }

    /// Whether it paints with one colour that hides what is under it.
    #[inline]
    pub fn is_opaque(&self) -> bool {
        let Compositing { opacity, blend, .. } = *self.compositing();
        matches!(self.paint(), Some(Paint::Color(Color { alpha: u8::MAX, .. })))
            && opacity >= 1.0
            && blend == BlendMode::Normal
    }

    /// How it is combined with what is already there.
    #[inline]
    pub fn compositing(&self) -> &Compositing {
        match self {
            Self::Fill { compositing, .. }
            | Self::Stroke { compositing, .. }
            | Self::Glyphs { compositing, .. }
            | Self::Image { compositing, .. } => {
                compositing.as_deref().unwrap_or(Compositing::NORMAL)
            }
            Self::Canvas { .. }
            | Self::Clear { .. }
            | Self::Segment { .. }
            | Self::Bitmap { .. }
            | Self::Pixel { .. }
            | Self::PixelLine { .. }
            | Self::Output { .. } => Compositing::NORMAL,
        }
    }
}
