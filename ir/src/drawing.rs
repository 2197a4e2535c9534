//! The drawing IR: a stream of self-contained commands in canvas pixels, with y down.
//!
//! No command inherits state from another, so a backend may paint, drop or split them freely.
//! Coordinates are whatever the program computed: they may be huge or not finite.

use std::fmt;
use std::sync::Arc;

pub use kurbo;
use kurbo::{Affine, BezPath, Point};

/// The longest side of a canvas.
pub const MAX_SIDE: u32 = 32_767;
/// The most pixels in a canvas.
pub const MAX_PIXELS: u64 = 1 << 28;
/// The advance of every character of [`Command::Text`], in ems.
pub const CHARACTER_WIDTH: f64 = 0.6;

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

    /// The colour of an [`Image`] pixel.
    pub const fn from_pixel(pixel: u32) -> Self {
        let [red, green, blue, alpha] = pixel.to_le_bytes();
        Self { red, green, blue, alpha }
    }

    /// This colour as an [`Image`] pixel.
    pub const fn to_pixel(self) -> u32 {
        u32::from_le_bytes([self.red, self.green, self.blue, self.alpha])
    }
}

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
/// Paint is anti-aliased and blended source-over unless a command says otherwise.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Command {
    /// Starts a new, transparent canvas. Every stream begins with one.
    Canvas { width: u32, height: u32 },
    /// Replaces every pixel.
    Clear { color: Color },
    /// Fills a path by the non-zero rule; open subpaths count as closed.
    Fill { path: BezPath, color: Color },
    /// Strokes a path with round caps and joins. `dashes` alternates dash and gap lengths, starts
    /// again on each subpath, and repeats as in SVG if its length is odd.
    Stroke { path: BezPath, color: Color, width: f64, dashes: Option<Arc<[f64]>> },
    /// Strokes one straight line with butt caps.
    Segment { from: Point, to: Point, color: Color, width: f64 },
    /// Fills monospace text. `transform` takes ems from the start of the baseline to pixels.
    Text { text: String, transform: Affine, color: Color },
    /// Paints an image, sampled bilinearly. `transform` takes its pixels to the canvas's.
    Image { image: Arc<Image>, transform: Affine },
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

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{:08x}", self.to_pixel().swap_bytes())
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Canvas { width, height } => write!(f, "canvas {width}x{height}"),
            Self::Clear { color } => write!(f, "clear {color}"),
            Self::Fill { path, color } => write!(f, "fill {color}{}", PathText(path)),
            Self::Stroke { path, color, width, dashes } => {
                write!(f, "stroke {color} width {width}")?;
                if let Some(dashes) = dashes {
                    write!(f, " dashes {dashes:?}")?;
                }
                PathText(path).fmt(f)
            }
            Self::Segment { from, to, color, width } => {
                write!(f, "segment {color} width {width} {from} {to}")
            }
            Self::Text { text, transform, color } => {
                write!(f, "text {color} {text:?} matrix {:?}", transform.as_coeffs())
            }
            Self::Image { image, transform } => {
                write!(
                    f,
                    "image {}x{} matrix {:?}",
                    image.width,
                    image.height,
                    transform.as_coeffs()
                )
            }
            Self::Bitmap { x, y, image } => {
                write!(f, "bitmap {}x{} ({x}, {y})", image.width, image.height)
            }
            Self::Pixel { x, y, color } => write!(f, "pixel {color} ({x}, {y})"),
            Self::PixelLine { from, to, color } => write!(f, "pixel-line {color} {from} {to}"),
            Self::Output { name: PictureName::Unnamed } => f.write_str("output"),
            Self::Output { name: PictureName::Numbered } => f.write_str("output numbered"),
            Self::Output { name: PictureName::File(name) } => write!(f, "output {name:?}"),
        }
    }
}

struct PathText<'a>(&'a BezPath);

impl fmt::Display for PathText<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|element| match element {
            kurbo::PathEl::MoveTo(to) => write!(f, " move {to}"),
            kurbo::PathEl::LineTo(to) => write!(f, " line {to}"),
            kurbo::PathEl::QuadTo(control, to) => write!(f, " quad {control} {to}"),
            kurbo::PathEl::CurveTo(first, second, to) => write!(f, " cubic {first} {second} {to}"),
            kurbo::PathEl::ClosePath => f.write_str(" close"),
        })
    }
}
