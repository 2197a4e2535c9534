//! Finds what one call in the source drew.

use std::collections::BTreeMap;
use std::ops::Range;

use gfxc_geometry::{Area, Outliner, Viewport, pixel_line};
use gfxc_ir::drawing::Command;
use gfxc_ir::drawing::kurbo::Vec2;
use gfxc_ir::runtime::{Control, Stop};
use gfxc_ir::source::Span;

use super::replay::Drawing;

/// A browser is slow to draw more path data than this. The shapes on top come first.
const MOST_BYTES: usize = 2 << 20;

/// SVG path data for each shape that the innermost drawing call round `caret` made, from the
/// bottom up, in the canvas's pixels. Whole pixels make one shape together.
pub fn outlines(drawing: &Drawing, caret: Span, control: &Control) -> Result<Vec<String>, Stop> {
    let (width, height) = drawing.canvas;
    let spans = drawing.commands.iter().map(|(_, span)| *span);
    let call = spans
        .filter(|span| span.file == caret.file && span.touches(caret.range().start))
        .min_by_key(|span| (span.end == caret.start, span.range().len()));
    let (Some(call), Some(viewport)) = (call, Viewport::new(width, height, 1.0)) else {
        return Ok(Vec::new());
    };

    let check = || control.check();
    let mut outliner = Outliner::new(viewport.window(), viewport.scale(), control.charge(), &check);
    let mut pixels = PixelSet::new(width.into(), height.into());
    let (mut shapes, mut bytes) = (Vec::new(), 0);
    for (command, _) in drawing.commands.iter().rev().filter(|(_, span)| *span == call) {
        control.check()?;
        match *command {
            Command::Canvas { .. } | Command::Output { .. } => {}
            Command::Clear { .. } => pixels.add((0, 0), (width, height)),
            Command::Bitmap { x, y, ref image } => {
                pixels.add((x.into(), y.into()), (image.width, image.height));
            }
            Command::Pixel { x, y, .. } => pixels.add((x.into(), y.into()), (1, 1)),
            Command::PixelLine { from, to, .. } => {
                let (columns, rows) = (0..width.into(), 0..height.into());
                pixel_line((from, to), columns, rows, |x, y| pixels.add((x, y), (1, 1)));
            }
            Command::Fill { .. }
            | Command::Stroke { .. }
            | Command::Segment { .. }
            | Command::Glyphs { .. }
            | Command::Image { .. } => {
                if bytes < MOST_BYTES {
                    let data = Area::from(outliner.outline(command)?).path_data(Vec2::ZERO);
                    bytes += data.len();
                    shapes.push(data);
                }
            }
        }
    }
    shapes.push(pixels.path_data());
    Ok(shapes.into_iter().rev().filter(|data| !data.is_empty()).collect())
}

/// Pixels of the canvas.
struct PixelSet {
    width: i64,
    height: i64,
    /// Only the rows that have any.
    rows: BTreeMap<i64, Vec<bool>>,
}

impl PixelSet {
    fn new(width: i64, height: i64) -> Self {
        Self { width, height, rows: BTreeMap::new() }
    }

    fn add(&mut self, (x, y): (i64, i64), (width, height): (u32, u32)) {
        let [left, right] = [x, x + i64::from(width)].map(|x| x.clamp(0, self.width) as usize);
        for y in y.max(0)..(y + i64::from(height)).min(self.height) {
            let row = self.rows.entry(y).or_insert_with(|| vec![false; self.width as usize]);
            row[left..right].fill(true);
        }
    }

    /// A rectangle for each run of pixels, which takes in the same run in the rows below.
    fn path_data(&self) -> String {
        let mut blocks: Vec<(Range<i64>, Range<i64>)> = Vec::new();
        let mut latest = BTreeMap::new();
        for (&y, row) in &self.rows {
            let mut x = 0;
            for run in row.chunk_by(|a, b| a == b) {
                let columns = x..x + run.len() as i64;
                x = columns.end;
                if !run[0] {
                    continue;
                }
                let above = latest.entry((columns.start, columns.end)).or_insert(usize::MAX);
                match blocks.get_mut(*above) {
                    Some((_, rows)) if rows.end == y => rows.end += 1,
                    _ => {
                        *above = blocks.len();
                        blocks.push((columns, y..y + 1));
                    }
                }
            }
        }
        let mut data = String::new();
        for (x, y) in blocks {
            if data.len() < MOST_BYTES {
                data += &format!("M{} {}H{}V{}H{}Z", x.start, y.start, x.end, y.end, x.start);
            }
        }
        data
    }
}
