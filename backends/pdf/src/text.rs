//! Shaped text as strings that a reader can select and search.

use gfxc_geometry::Window;
use gfxc_ir::drawing::kurbo::{Affine, BezPath, Point, Rect};
use gfxc_ir::drawing::{GlyphRun, PlacedGlyph, control_box};
use pdf_writer::{Name, Str, TextStr};

use crate::Fonts;
use crate::content::{Stream, is_writable, matrix};
use crate::font::{Code, UNITS_PER_EM};
use crate::resources::Resource;

/// A smaller adjustment, in ems, waits until it has added up to more.
const LEAST_ADJUSTMENT: f64 = 1e-5;

/// The glyphs of a run that are shown with their fonts.
pub(crate) struct Text<'a> {
    run: &'a GlyphRun,
    stretches: Vec<Stretch<'a>>,
}

/// Glyphs in a row.
struct Stretch<'a> {
    glyphs: Vec<(&'a PlacedGlyph, Code)>,
    /// What they say, if their codes don't.
    actual_text: Option<&'a str>,
}

/// Divides what is in sight of a run into text, and the outlines of the glyphs that can't be text.
pub(crate) fn encode<'a>(
    run: &'a GlyphRun,
    fonts: &mut Fonts,
    window: &Window,
) -> (Text<'a>, BezPath) {
    let mut starts: Vec<_> = run.glyphs.iter().map(|placed| placed.cluster).collect();
    starts.sort_unstable();
    let (mut stretches, mut outlines) = (Vec::<Stretch>::new(), BezPath::new());
    let is_usable = is_writable(run.transform.with_translation((0.0, 0.0).into()));
    for cluster in run.glyphs.chunk_by(|a, b| a.cluster == b.cluster) {
        let text = cluster_text(&run.text, &starts, cluster[0].cluster);
        let mut glyphs = Vec::new();
        for placed in cluster {
            let place = run.transform * Affine::translate(placed.position.to_vec2());
            let bounds = place.transform_rect_bbox(extent(placed));
            if !place.is_finite() || window.hides(bounds) {
                continue;
            }
            let own_text = if cluster.len() == 1 { text } else { "" };
            let is_text = is_usable && window.is_nearby(bounds);
            match is_text.then(|| fonts.code(&placed.glyph, own_text)).flatten() {
                Some(code) => glyphs.push((placed, code)),
                None => outlines.extend(place * &placed.glyph.outline),
            }
        }
        let is_plain = matches!(glyphs[..], [(_, code)] if fonts.text(code) == text);
        match stretches.last_mut() {
            _ if glyphs.is_empty() => {}
            Some(last) if is_plain && last.actual_text.is_none() => last.glyphs.extend(glyphs),
            _ => stretches.push(Stretch { glyphs, actual_text: (!is_plain).then_some(text) }),
        }
    }
    (Text { run, stretches }, outlines)
}

/// The characters from `start` to the next cluster or the end of the line.
fn cluster_text<'a>(text: &'a str, sorted_starts: &[usize], start: usize) -> &'a str {
    let next = sorted_starts.get(sorted_starts.partition_point(|&it| it <= start));
    let characters = text.get(start..next.copied().unwrap_or(text.len())).unwrap_or_default();
    characters.lines().next().unwrap_or_default()
}

/// A box round a glyph's outline and its advance, in ems.
fn extent(placed: &PlacedGlyph) -> Rect {
    let advance = Rect::new(0.0, 0.0, placed.glyph.advance, 0.0);
    let outline = control_box(placed.glyph.outline.elements()).filter(|it| it.x0 <= it.x1);
    outline.map_or(advance, |outline| outline.union(advance))
}

impl Text<'_> {
    pub(crate) fn is_empty(&self) -> bool {
        self.stretches.is_empty()
    }

    pub(crate) fn show(&self, stream: &mut Stream) {
        stream.operators.begin_text();
        for Stretch { glyphs, actual_text } in &self.stretches {
            if let Some(text) = actual_text {
                let mut span = stream.operators.begin_marked_content_with_properties(Name(b"Span"));
                span.properties().actual_text(TextStr(text));
            }
            let lines = glyphs.chunk_by(|(a, a_code), (b, b_code)| {
                a.position.y == b.position.y && a_code.font == b_code.font
            });
            lines.for_each(|line| self.show_line(line, stream));
            if actual_text.is_some() {
                stream.operators.end_marked_content();
            }
        }
        stream.operators.end_text();
    }

    /// Shows glyphs of one font on one baseline.
    fn show_line(&self, glyphs: &[(&PlacedGlyph, Code)], stream: &mut Stream) {
        let Some(&(first, Code { font, .. })) = glyphs.first() else { return };
        let Point { x: mut pen, y } = first.position;
        // Text space has y up, and ems have it down.
        let place = self.run.transform * Affine::new([1.0, 0.0, 0.0, -1.0, pen, y]);
        let name = stream.resources.name(Resource::Font(font));
        stream.operators.set_font(name.get(), 1.0).set_text_matrix(matrix(place));
        let mut operation = stream.operators.show_positioned();
        let (mut items, mut codes) = (operation.items(), Vec::new());
        for (placed, Code { code, .. }) in glyphs {
            let adjustment = pen - placed.position.x;
            if adjustment.abs() > LEAST_ADJUSTMENT {
                items
                    .show(Str(&std::mem::take(&mut codes)))
                    .adjust((adjustment * UNITS_PER_EM) as f32);
                pen = placed.position.x;
            }
            codes.extend(code.to_be_bytes());
            pen += placed.glyph.advance;
        }
        items.show(Str(&codes));
    }
}
