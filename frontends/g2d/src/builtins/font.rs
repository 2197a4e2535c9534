//! Glyphs from the built-in font, which is not touched until text is drawn.

use std::sync::{Arc, LazyLock, Mutex};

use gfxc_ir::drawing::kurbo::{Affine, BezPath, Point, Rect, Shape};
use gfxc_ir::drawing::{Font, Glyph, GlyphRun, PlacedGlyph};
use gfxc_ir::work::lock;
use rustc_hash::FxHashMap;
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, MetadataProvider};

/// The advance of every character, in ems.
pub(super) const CHARACTER_WIDTH: f64 = 0.6;

static FONT: LazyLock<Arc<Font>> =
    LazyLock::new(|| Arc::new(Font { data: dejavu::sans_mono::regular().into(), index: 0 }));

/// A text with a glyph for each character. `transform` takes ems to the canvas.
pub(super) fn lay_out(text: String, transform: Affine) -> GlyphRun {
    static GLYPHS: LazyLock<Mutex<FxHashMap<char, Arc<Glyph>>>> = LazyLock::new(Mutex::default);
    let mut known = lock(&GLYPHS);
    let place = |(column, (cluster, character))| {
        let glyph = known.entry(character).or_insert_with(|| {
            let (id, outline) =
                outline(character).unwrap_or_else(|| (Glyph::MISSING, placeholder()));
            Arc::new(Glyph { font: FONT.clone(), id, advance: CHARACTER_WIDTH, outline })
        });
        let position = Point::new(column as f64 * CHARACTER_WIDTH, 0.0);
        PlacedGlyph { glyph: glyph.clone(), position, cluster }
    };
    GlyphRun { glyphs: text.char_indices().enumerate().map(place).collect(), text, transform }
}

fn outline(character: char) -> Option<(u32, BezPath)> {
    let font = FontRef::new(&FONT.data).ok()?;
    let id = font.charmap().map(character)?;
    let unit = 1.0 / f64::from(font.metrics(Size::unscaled(), LocationRef::default()).units_per_em);
    let mut pen =
        PathPen { path: BezPath::new(), transform: Affine::scale_non_uniform(unit, -unit) };
    font.outline_glyphs().get(id)?.draw(Size::unscaled(), &mut pen).ok()?;
    Some((id.to_u32(), pen.path))
}

fn placeholder() -> BezPath {
    let outer = Rect::new(0.06, -0.72, 0.54, 0.0);
    let mut path = outer.to_path(0.0);
    path.extend(outer.inset(-0.07).to_path(0.0).reverse_subpaths());
    path
}

struct PathPen {
    path: BezPath,
    transform: Affine,
}

impl PathPen {
    fn point(&self, x: f32, y: f32) -> Point {
        self.transform * Point::new(x.into(), y.into())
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
