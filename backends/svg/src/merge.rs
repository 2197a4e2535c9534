//! Merging opaque strokes of one style into one path.
//!
//! That leaves the area the same, but not always its soft edges: where a line is drawn again they
//! grow darker, and within one path they don't. So a stroke that retraces the run starts a new one.

use gfxc_ir::drawing::kurbo::{self, ParamCurve, PathEl, Point};
use gfxc_ir::drawing::{Cap, Color};
use rustc_hash::FxHashMap;
use svg::node::element::Element;

use crate::path_data::{PathData, path, round};
use crate::style::{Ink, Pen};

/// A run ends at this length of path data, which bounds both memory and a viewer's work per path.
const LONGEST_RUN: usize = 1 << 15;

/// Strokes that are waiting to become one element.
pub(crate) struct Run {
    paint: Option<(Pen, Color)>,
    data: PathData,
    end: Point,
    /// For each stretch of 64 pixels along some line, a bit for each pixel that has been drawn.
    tracks: FxHashMap<u64, u64>,
}

impl Run {
    pub(crate) fn new(tolerance: f64) -> Self {
        Self {
            paint: None,
            data: PathData::new(tolerance),
            end: Point::ZERO,
            tracks: Default::default(),
        }
    }

    /// Adds a stroke, and gives the run that had to end before it, if one did.
    /// Without `spare_edges`, retracing doesn't end a run.
    #[inline(always)]
    pub(crate) fn add(
        &mut self,
        path: &[PathEl],
        paint: (Pen, Color),
        spare_edges: bool,
    ) -> Option<Element> {
        let fits = self.paint == Some(paint) && self.data.len() < LONGEST_RUN;
        let mut ended = None;
        if !fits || spare_edges && (self.overlaps_last_cap(path, paint.0) || self.retraces(path)) {
            ended = self.finish();
            self.paint = Some(paint);
            self.retraces(path);
        }
        match *path {
            // Spelt out, a turtle's step needs no dispatch on its elements.
            [PathEl::MoveTo(from), PathEl::LineTo(to)] => {
                self.data.push(PathEl::MoveTo(from));
                self.data.push(PathEl::LineTo(to));
            }
            _ => path.iter().for_each(|&element| self.data.push(element)),
        }
        self.end = path.last().and_then(PathEl::end_point).unwrap_or(self.end);
        ended
    }

    pub(crate) fn finish(&mut self) -> Option<Element> {
        let (pen, color) = self.paint.take()?;
        self.tracks.clear();
        Some(pen.apply(path(self.data.take()), Ink::from(color)))
    }

    #[inline]
    fn overlaps_last_cap(&self, path: &[PathEl], pen: Pen) -> bool {
        pen.cap != Cap::Butt
            && matches!(path, [PathEl::MoveTo(start), ..] if start.distance(self.end) < pen.width + 1.0)
    }

    /// Notes where a path runs, and tells whether the run has been there. Chords stand for curves.
    #[inline(always)]
    fn retraces(&mut self, path: &[PathEl]) -> bool {
        if let [PathEl::MoveTo(from), PathEl::LineTo(to)] = *path {
            return self.track(from, to);
        }
        kurbo::segments(path.iter().copied()).any(|it| self.track(it.start(), it.end()))
    }

    #[inline]
    fn track(&mut self, from: Point, to: Point) -> bool {
        let is_steep = (to.y - from.y).abs() > (to.x - from.x).abs();
        let [from, to] = [from, to].map(|it| if is_steep { Point::new(it.y, it.x) } else { it });
        let slope = if from.y == to.y { 0.0 } else { (to.y - from.y) / (to.x - from.x) };
        let direction = ((round(slope * 16.0) & 63) << 1 | i64::from(is_steep)) as u64;
        let (a, b) = (round(from.x), round(to.x));
        let (mut along, end) = (a.min(b), a.max(b).max(a.min(b) + 1));
        let mut retraced = false;
        while along < end {
            let (start, stop) = (along & !63, end.min((along | 63) + 1));
            let across = round(from.y + (start as f64 - from.x) * slope);
            let key = (across as u64) << 32 | u64::from((start as u32) << 1) | direction;
            let pixels = u64::MAX >> (64 - (stop - along)) << (along - start);
            let drawn = self.tracks.entry(key).or_default();
            retraced |= *drawn & pixels != 0;
            *drawn |= pixels;
            along = stop;
        }
        retraced
    }
}
