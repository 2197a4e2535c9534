//! Shaped text. It carries its outlines, so only a backend that embeds fonts has to read one.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use kurbo::{Affine, BezPath, Point};

/// A TrueType or OpenType file. Backends know a font by its address.
#[derive(PartialEq, Eq)]
pub struct Font {
    /// The whole file.
    pub data: Cow<'static, [u8]>,
    /// Which face it is, if the file is a collection.
    pub index: u32,
}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Font({} bytes, face {})", self.data.len(), self.index)
    }
}

/// One glyph of a font, to be made once and shared by all its uses.
#[derive(Debug, PartialEq)]
pub struct Glyph {
    /// The font that it comes from.
    pub font: Arc<Font>,
    /// Its number in the font, or [`Self::MISSING`].
    pub id: u32,
    /// The font's advance for it, in ems.
    pub advance: f64,
    /// In ems from its origin, with y down.
    pub outline: BezPath,
}

impl Glyph {
    /// The id of the box that stands for a character that no font has.
    pub const MISSING: u32 = 0;
}

/// A glyph in a run.
#[derive(Clone, Debug, PartialEq)]
pub struct PlacedGlyph {
    /// What is drawn.
    pub glyph: Arc<Glyph>,
    /// Its origin, in ems, with y down.
    pub position: Point,
    /// The offset in the run's text of the first byte of the characters that it stands for.
    pub cluster: usize,
}

/// A text as glyphs, on any number of lines and from any number of fonts.
#[derive(Clone, Debug, PartialEq)]
pub struct GlyphRun {
    /// What it says.
    pub text: String,
    /// Line by line, from left to right.
    pub glyphs: Vec<PlacedGlyph>,
    /// From ems to canvas pixels.
    pub transform: Affine,
}

impl GlyphRun {
    /// Each glyph's outline, and the map from it to canvas pixels.
    pub fn outlines(&self) -> impl Iterator<Item = (&BezPath, Affine)> {
        self.glyphs.iter().map(|placed| {
            (&placed.glyph.outline, self.transform * Affine::translate(placed.position.to_vec2()))
        })
    }

    /// The characters that are drawn as boxes.
    pub fn missing_characters(&self) -> impl Iterator<Item = char> {
        let boxes = self.glyphs.iter().filter(|placed| placed.glyph.id == Glyph::MISSING);
        boxes.filter_map(|placed| self.text.get(placed.cluster..)?.chars().next())
    }
}
