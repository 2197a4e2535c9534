//! Placing glyphs along lines.

use std::borrow::Cow;
use std::ops::Range;

use gfxc_ir::drawing::kurbo::Point;
use gfxc_ir::drawing::{Glyph, PlacedGlyph};
use gfxc_ir::runtime::{Charge, Control, Stop};

use crate::runs::runs;
use crate::shape::{ShapedGlyph, Shaper};
use crate::{FontId, Library};

/// From one baseline to the next, in ems.
pub const LINE_HEIGHT: f64 = 1.2;
/// The width of every character in the built-in monospace fonts, in ems.
const CELL_WIDTH: f64 = 0.6;
/// A generous bound on what shaping and laying out hold for each byte of text.
const MEMORY_PER_BYTE: usize = 256;

/// A text as glyphs. Every line starts at x = 0, and the first baseline is y = 0.
pub struct Layout {
    /// Line by line, from left to right.
    pub glyphs: Vec<PlacedGlyph>,
    /// There is at least one.
    pub lines: Vec<Line>,
    charge: Charge,
}

/// One line of a [`Layout`].
pub struct Line {
    /// Its place among the glyphs.
    pub glyphs: Range<usize>,
    /// In ems.
    pub width: f64,
}

impl Library {
    /// Shapes a text, in which `\n` starts a line.
    pub fn layout(&mut self, text: &str, font: FontId, control: &Control) -> Result<Layout, Stop> {
        let mut layout = Layout { glyphs: Vec::new(), lines: Vec::new(), charge: control.charge() };
        layout.charge.set(text.len().saturating_mul(MEMORY_PER_BYTE))?;
        let mut start = 0;
        for whole_line in text.split('\n') {
            control.check()?;
            let line = with_plain_spaces(whole_line.strip_suffix('\r').unwrap_or(whole_line));
            let baseline = layout.lines.len() as f64 * LINE_HEIGHT;
            let first = layout.glyphs.len();
            let width = if is_plain_monospace(&line, font) {
                self.place_plain(&line, font, &mut layout.glyphs, control)?
            } else {
                self.place_shaped(&line, font, &mut layout.glyphs, control)?
            };
            for placed in &mut layout.glyphs[first..] {
                placed.position.y += baseline;
                placed.cluster += start;
            }
            layout.lines.push(Line { glyphs: first..layout.glyphs.len(), width });
            start += whole_line.len() + 1;
        }
        Ok(layout)
    }

    /// The width of the widest line, in ems.
    pub fn width(&mut self, text: &str, font: FontId, control: &Control) -> Result<f64, Stop> {
        if is_plain_monospace(text, font) {
            return Ok(text.len() as f64 * CELL_WIDTH);
        }
        let lines = self.layout(text, font, control)?.lines;
        Ok(lines.iter().fold(0.0, |widest, line| line.width.max(widest)))
    }

    /// Adds a line that shaping wouldn't change, and gives its width.
    fn place_plain(
        &mut self,
        line: &str,
        font: FontId,
        placed: &mut Vec<PlacedGlyph>,
        control: &Control,
    ) -> Result<f64, Stop> {
        let face = self.face(font);
        for (cluster, character) in line.char_indices() {
            let glyph = face.glyph(face.glyph_id(character), control)?;
            let position = Point::new(cluster as f64 * CELL_WIDTH, 0.0);
            placed.push(PlacedGlyph { glyph, position, cluster });
        }
        Ok(line.len() as f64 * CELL_WIDTH)
    }

    /// Adds a line, and gives its width.
    fn place_shaped(
        &mut self,
        line: &str,
        font: FontId,
        placed: &mut Vec<PlacedGlyph>,
        control: &Control,
    ) -> Result<f64, Stop> {
        let (mut width, mut cells) = (0.0, 0);
        for run in runs(line) {
            control.check()?;
            let glyphs = Shaper { library: self, control, line, font }.shape(&run)?;
            for cluster in glyphs.chunk_by(ShapedGlyph::is_in_cluster_of) {
                let mut pen = Point::new(width, 0.0);
                width += cluster.iter().map(|glyph| glyph.advance).sum::<f64>();
                if font.is_monospace() {
                    // Counted rather than summed, so that a whole width stays whole.
                    cells += cluster.iter().filter(|glyph| glyph.advance > 0.0).count();
                    let end = cells as f64 * CELL_WIDTH;
                    if !cluster[0].font.is_monospace() {
                        pen.x += (end - width) / 2.0;
                    }
                    width = end;
                }
                for shaped in cluster {
                    let glyph = self.face(shaped.font).glyph(shaped.id, control)?;
                    let cluster = match shaped.id {
                        Glyph::MISSING => self.first_lacking(line, shaped),
                        _ => shaped.cluster,
                    };
                    placed.push(PlacedGlyph { glyph, position: pen + shaped.offset, cluster });
                    pen.x += shaped.advance;
                }
            }
        }
        Ok(width)
    }

    /// The offset of the character that a box stands for, which may be an accent on a known letter.
    fn first_lacking(&mut self, line: &str, shaped: &ShapedGlyph) -> usize {
        const LONGEST_LIKELY_CLUSTER: usize = 8;
        let face = self.face(shaped.font);
        let mut characters = line[shaped.cluster..].char_indices().take(LONGEST_LIKELY_CLUSTER);
        let lacking = characters.find(|&(_, it)| face.glyph_id(it) == Glyph::MISSING);
        shaped.cluster + lacking.map_or(0, |(offset, _)| offset)
    }
}

fn is_plain_monospace(text: &str, font: FontId) -> bool {
    font.is_monospace() && text.bytes().all(|byte| matches!(byte, b' '..=b'~'))
}

/// As in HTML canvas, a tab is a space. Offsets don't change.
fn with_plain_spaces(line: &str) -> Cow<'_, str> {
    const OTHER_SPACES: [char; 3] = ['\t', '\r', '\x0c'];
    if line.contains(OTHER_SPACES) { line.replace(OTHER_SPACES, " ").into() } else { line.into() }
}
