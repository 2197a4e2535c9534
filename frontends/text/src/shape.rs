//! Shaping: the glyphs for a run, from its font or else from the built-in ones.

use gfxc_ir::drawing::Glyph;
use gfxc_ir::drawing::kurbo::Vec2;
use gfxc_ir::runtime::{Control, Stop};
use harfrust::{Buffer, Direction, Feature, ShapeOptions, ShapePlan, ShaperFont, Tag};

use crate::face::BOX_ADVANCE;
use crate::runs::Run;
use crate::{FontId, Library};

/// Lengths are in ems, with y down.
#[derive(Clone, Copy)]
pub(crate) struct ShapedGlyph {
    pub font: FontId,
    pub id: u32,
    /// Where in the line the characters start that it stands for. A letter and its accents share one.
    pub cluster: usize,
    pub offset: Vec2,
    pub advance: f64,
}

impl ShapedGlyph {
    pub fn is_in_cluster_of(&self, other: &Self) -> bool {
        self.cluster == other.cluster
    }

    fn is_missing(&self) -> bool {
        self.id == Glyph::MISSING
    }
}

/// What shapes the runs of one line.
pub(crate) struct Shaper<'a> {
    pub library: &'a mut Library,
    pub control: &'a Control,
    pub line: &'a str,
    pub font: FontId,
}

impl Shaper<'_> {
    /// The glyphs of a run, from left to right.
    pub fn shape(&mut self, run: &Run) -> Result<Vec<ShapedGlyph>, Stop> {
        let mut glyphs = self.shape_in(self.font, run);
        for fallback in self.font.fallbacks() {
            if !glyphs.iter().any(ShapedGlyph::is_missing) {
                break;
            }
            glyphs = self.fill_gaps(&glyphs, fallback, run)?;
        }
        Ok(glyphs)
    }

    /// Shapes each stretch of incomplete clusters again as a whole, so that its letters still join.
    fn fill_gaps(
        &mut self,
        glyphs: &[ShapedGlyph],
        fallback: FontId,
        run: &Run,
    ) -> Result<Vec<ShapedGlyph>, Stop> {
        let is_incomplete = |cluster: &[ShapedGlyph]| cluster.iter().any(ShapedGlyph::is_missing);
        let mut clusters: Vec<_> = glyphs.chunk_by(ShapedGlyph::is_in_cluster_of).collect();
        to_or_from_reading_order(&mut clusters, run);
        let mut stretches =
            clusters.chunk_by(|a, b| is_incomplete(a) == is_incomplete(b)).peekable();
        let mut filled: Vec<Vec<ShapedGlyph>> = Vec::new();
        while let Some(stretch) = stretches.next() {
            if !is_incomplete(stretch[0]) {
                filled.extend(stretch.iter().map(|cluster| cluster.to_vec()));
                continue;
            }
            self.control.check()?;
            let end = stretches.peek().map_or(run.range.end, |next| next[0][0].cluster);
            let gap = Run { range: stretch[0][0].cluster..end, ..*run };
            let second_try = self.shape_in(fallback, &gap);
            let mut found: Vec<_> = second_try.chunk_by(ShapedGlyph::is_in_cluster_of).collect();
            to_or_from_reading_order(&mut found, run);
            for cluster in found {
                // What is still incomplete keeps the first font's glyphs.
                let old = stretch.binary_search_by_key(&cluster[0].cluster, |old| old[0].cluster);
                let old = old.ok().filter(|_| is_incomplete(cluster));
                filled.push(old.map_or(cluster, |index| stretch[index]).to_vec());
            }
        }
        to_or_from_reading_order(&mut filled, run);
        Ok(filled.concat())
    }

    fn shape_in(&mut self, font: FontId, run: &Run) -> Vec<ShapedGlyph> {
        let face = self.library.face(font);
        let mut buffer = Buffer::new();
        buffer.push_str(&self.line[run.range.clone()]);
        buffer.set_pre_context(&self.line[..run.range.start]);
        buffer.set_post_context(&self.line[run.range.end..]);
        buffer.set_direction(run.direction);
        buffer.set_script(run.script);
        // In a monospace font, `fi` in one cell would put the columns out.
        let no_ligatures = [Feature::new(Tag::new(b"liga"), 0, ..)];
        let features = if font.is_monospace() { &no_ligatures[..] } else { &[] };
        let plan = face.plans.entry((run.direction, run.script)).or_insert_with(|| {
            ShapePlan::new(&face.tables, run.direction, run.script, None, features)
        });
        let options = ShapeOptions::new().plan(Some(plan)).features(features);
        let missing = |offset| ShapedGlyph {
            font,
            id: Glyph::MISSING,
            cluster: run.range.start + offset,
            offset: Vec2::ZERO,
            advance: BOX_ADVANCE,
        };
        let outcome = harfrust::shape(&ShaperFont::new(&face.tables), &mut buffer, options);
        // A font whose rules run away is treated as lacking the characters.
        if outcome.is_err() || !buffer.allocation_successful() {
            let characters = self.line[run.range.clone()].char_indices();
            let mut boxes: Vec<_> = characters.map(|(offset, _)| missing(offset)).collect();
            to_or_from_reading_order(&mut boxes, run);
            return boxes;
        }
        let ems = |units: i32| f64::from(units) * face.unit;
        (buffer.glyph_infos().iter().zip(buffer.glyph_positions()))
            .map(|(info, place)| match info.glyph_id {
                Glyph::MISSING => missing(info.cluster as usize),
                id => ShapedGlyph {
                    id,
                    offset: Vec2::new(ems(place.x_offset), -ems(place.y_offset)),
                    advance: ems(place.x_advance),
                    ..missing(info.cluster as usize)
                },
            })
            .collect()
    }
}

fn to_or_from_reading_order<T>(items: &mut [T], run: &Run) {
    if run.direction == Direction::RightToLeft {
        items.reverse();
    }
}
