//! One font file, and the outlines of its glyphs.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use gfxc_ir::drawing::kurbo::{BezPath, Point, Rect, Shape};
use gfxc_ir::drawing::{Font, Glyph};
use gfxc_ir::runtime::{Charge, Control, Fault};
use harfrust::{Direction, Script, ShapePlan};
use rustc_hash::FxHashMap;
use skrifa::instance::Size;
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, GlyphId, MetadataProvider};

/// The advance of the box that stands for a missing character, in ems.
pub(crate) const BOX_ADVANCE: f64 = 0.6;

/// Why a file can't serve as a font.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum BadFont {
    NotAFont,
    Compressed,
    Damaged,
    NoOutlines,
}

impl fmt::Display for BadFont {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::NotAFont => "it isn't a TrueType or OpenType file",
            Self::Compressed => {
                "it is a WOFF file, which must be converted to TrueType or OpenType"
            }
            Self::Damaged => "it is cut short or damaged",
            Self::NoOutlines => "it has no outlines",
        })
    }
}

pub(crate) struct Face {
    file: Arc<Font>,
    pub tables: harfrust::Font,
    /// The size of one of the font's units, in ems.
    pub unit: f64,
    /// A plan takes far longer to make than a word takes to shape.
    pub plans: FxHashMap<(Direction, Option<Script>), ShapePlan>,
    glyphs: FxHashMap<u32, Arc<Glyph>>,
    glyphs_charge: Option<Charge>,
}

/// Lets the shaper share the bytes that the drawing IR holds.
struct SharedBytes(Arc<Font>);

impl AsRef<[u8]> for SharedBytes {
    fn as_ref(&self) -> &[u8] {
        &self.0.data
    }
}

impl Face {
    pub fn new(data: Cow<'static, [u8]>) -> Result<Self, BadFont> {
        check(&data)?;
        let file = Arc::new(Font { data, index: 0 });
        let bytes: Arc<dyn AsRef<[u8]> + Send + Sync> = Arc::new(SharedBytes(file.clone()));
        let tables = harfrust::Font::new(bytes, file.index).ok_or(BadFont::Damaged)?;
        if tables.units_per_em() == 0 || tables.num_glyphs() == 0 {
            return Err(BadFont::Damaged);
        }
        let unit = 1.0 / f64::from(tables.units_per_em());
        let (plans, glyphs) = Default::default();
        Ok(Self { file, tables, unit, plans, glyphs, glyphs_charge: None })
    }

    /// The glyph for a character, with no shaping.
    pub fn glyph_id(&self, character: char) -> u32 {
        self.tables.charmap().map_unicode(character).map_or(Glyph::MISSING, GlyphId::to_u32)
    }

    /// A glyph, or the box if the font lacks it or its outline is damaged.
    pub fn glyph(&mut self, id: u32, control: &Control) -> Result<Arc<Glyph>, Fault> {
        if let Some(glyph) = self.glyphs.get(&id) {
            return Ok(glyph.clone());
        }
        let font = self.file.clone();
        let glyph = match self.outline(id) {
            Some(outline) => {
                let advance = self.tables.glyph_metrics().h_advance(id.into());
                Glyph { font, id, advance: f64::from(advance) * self.unit, outline }
            }
            None => Glyph { font, id: Glyph::MISSING, advance: BOX_ADVANCE, outline: hollow_box() },
        };
        let charge = self.glyphs_charge.get_or_insert_with(|| control.charge());
        charge.set(charge.bytes() + size_of::<Glyph>() + size_of_val(glyph.outline.elements()))?;
        Ok(self.glyphs.entry(id).or_insert(Arc::new(glyph)).clone())
    }

    fn outline(&self, id: u32) -> Option<BezPath> {
        if id == Glyph::MISSING {
            return None;
        }
        let font = FontRef::from_index(&self.file.data, self.file.index).ok()?;
        let mut pen = PathPen { path: BezPath::new(), unit: self.unit };
        font.outline_glyphs().get(id.into())?.draw(Size::unscaled(), &mut pen).ok()?;
        Some(pen.path)
    }
}

/// Readers take a table that is missing or cut short for an empty one, and would draw nothing.
fn check(data: &[u8]) -> Result<(), BadFont> {
    match data.first_chunk() {
        Some(b"\0\x01\0\0" | b"true" | b"OTTO" | b"ttcf") => {}
        Some(b"wOFF" | b"wOF2") => return Err(BadFont::Compressed),
        _ => return Err(BadFont::NotAFont),
    }
    let font = FontRef::from_index(data, 0).map_err(|_| BadFont::Damaged)?;
    let tables = font.table_directory().table_records();
    let is_whole = tables
        .iter()
        .all(|table| u64::from(table.offset()) + u64::from(table.length()) <= data.len() as u64);
    let has = |tag: &&[u8; 4]| tables.iter().any(|table| table.tag() == **tag);
    if !is_whole || ![b"cmap", b"head", b"hhea", b"hmtx", b"maxp"].iter().all(has) {
        return Err(BadFont::Damaged);
    }
    font.outline_glyphs().format().map(drop).ok_or(BadFont::NoOutlines)
}

fn hollow_box() -> BezPath {
    let outer = Rect::new(0.06, -0.72, 0.54, 0.0);
    let mut path = outer.to_path(0.0);
    path.extend(outer.inset(-0.07).to_path(0.0).reverse_subpaths());
    path
}

/// Takes an outline from the font's units, with y up, to ems with y down.
struct PathPen {
    path: BezPath,
    unit: f64,
}

impl PathPen {
    fn point(&self, x: f32, y: f32) -> Point {
        Point::new(f64::from(x) * self.unit, f64::from(y) * -self.unit)
    }
}

impl OutlinePen for PathPen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.point(x, y));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.path.quad_to(self.point(cx, cy), self.point(x, y));
    }

    fn curve_to(&mut self, ax: f32, ay: f32, bx: f32, by: f32, x: f32, y: f32) {
        self.path.curve_to(self.point(ax, ay), self.point(bx, by), self.point(x, y));
    }

    fn close(&mut self) {
        self.path.close_path();
    }
}
