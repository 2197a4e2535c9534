//! Glyph outlines from the built-in font, which is not touched until text is drawn.

use std::sync::LazyLock;

use gfxc_ir::drawing::CHARACTER_WIDTH;
use gfxc_ir::drawing::kurbo::{Affine, BezPath, Point, Rect, Shape};
use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, MetadataProvider, OutlineGlyphCollection};

use crate::Window;

/// No glyph reaches outside this box, in ems from its origin.
const GLYPH_BOUNDS: Rect = Rect::new(-1.0, -1.5, 1.5, 1.0);

struct Font {
    characters: Charmap<'static>,
    outlines: OutlineGlyphCollection<'static>,
    units_per_em: f64,
}

static FONT: LazyLock<Option<Font>> = LazyLock::new(|| {
    let font = FontRef::new(dejavu::sans_mono::regular()).ok()?;
    let units_per_em = font.metrics(Size::unscaled(), LocationRef::default()).units_per_em.into();
    Some(Font { characters: font.charmap(), outlines: font.outline_glyphs(), units_per_em })
});

/// Whether the font has a character. A box is drawn for one that it lacks.
pub fn has_glyph(character: char) -> bool {
    FONT.as_ref().is_some_and(|font| font.characters.map(character).is_some())
}

/// The outline of each character that may be in sight. `transform` takes ems to the canvas.
pub fn glyphs(text: &str, transform: Affine, window: Window) -> impl Iterator<Item = BezPath> {
    text.chars().enumerate().filter_map(move |(column, character)| {
        let place = transform * Affine::translate((column as f64 * CHARACTER_WIDTH, 0.0));
        (place.is_finite() && !window.hides(place.transform_rect_bbox(GLYPH_BOUNDS)))
            .then(|| glyph(character, place).unwrap_or_else(|| place * placeholder()))
    })
}

fn glyph(character: char, place: Affine) -> Option<BezPath> {
    let font = FONT.as_ref()?;
    let outline = font.outlines.get(font.characters.map(character)?)?;
    let unit = 1.0 / font.units_per_em;
    let transform = place * Affine::scale_non_uniform(unit, -unit);
    let mut pen = PathPen { path: BezPath::new(), transform };
    outline.draw(Size::unscaled(), &mut pen).ok()?;
    Some(pen.path)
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Viewport;

    #[test]
    fn a_missing_character_is_a_box_and_text_out_of_sight_costs_nothing() {
        assert!(has_glyph('Ω') && !has_glyph('漢'));
        let window = Viewport::new(30, 30, 1.0).unwrap().window();
        let transform = Affine::translate((0.0, 20.0)) * Affine::scale(10.0);
        let drawn: Vec<_> = glyphs(&"漢".repeat(1000), transform, window).collect();
        assert_eq!(drawn.len(), 7);
        assert_eq!(drawn[0], transform * placeholder());
    }
}
