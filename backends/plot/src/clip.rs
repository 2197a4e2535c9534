//! Cutting segments at the canvas's edges and at clips.

use std::sync::Arc;

use gfxc_geometry::{Outline, Outliner, Window};
use gfxc_ir::drawing::kurbo::{Line, ParamCurve, ParamCurveNearest, Point, Rect, Vec2};
use gfxc_ir::drawing::{Clip, FillRule};
use gfxc_ir::runtime::{Charge, Control, Stop};
use gfxc_ir::work::Check;

/// Rounding mustn't lose a line that runs along the canvas's edge.
const EDGE_SLACK: f64 = 1e-6;
/// How many rows of a [`Region`] an edge may be listed in, on average.
const ROWS_PER_EDGE: f64 = 4.0;

/// The part of a segment inside a rectangle, by Liang and Barsky's method.
pub(crate) fn within(line: Line, bounds: Rect) -> Option<Line> {
    let (along, loose) = (line.p1 - line.p0, bounds.inflate(EDGE_SLACK, EDGE_SLACK));
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    let axes = [(line.p0.x, along.x, loose.x0, loose.x1), (line.p0.y, along.y, loose.y0, loose.y1)];
    for (start, step, low, high) in axes {
        if step != 0.0 {
            let (first, second) = ((low - start) / step, (high - start) / step);
            (enter, leave) = (enter.max(first.min(second)), leave.min(first.max(second)));
        } else if !(low..=high).contains(&start) {
            return None;
        }
    }
    let at = |t: f64| {
        let Point { x, y } = line.eval(t);
        Point::new(x.clamp(bounds.x0, bounds.x1), y.clamp(bounds.y0, bounds.y1))
    };
    (enter <= leave && along.is_finite()).then(|| Line::new(at(enter), at(leave)))
}

/// The current clip and those that it narrows, from the outside in.
#[derive(Default)]
pub(crate) struct Clips(Vec<(Arc<Clip>, Region)>);

impl Clips {
    /// Changes to another clip, and keeps the regions that it shares with the current one.
    pub(crate) fn set(
        &mut self,
        clip: Option<&Arc<Clip>>,
        window: Window,
        control: &Control,
        check: Check,
    ) -> Result<(), Stop> {
        let is_new = |clip: &&Arc<Clip>| {
            self.0.get(clip.depth() - 1).is_none_or(|(known, _)| !Arc::ptr_eq(known, clip))
        };
        let new: Vec<_> = clip.iter().flat_map(|it| it.chain()).take_while(is_new).collect();
        self.0.truncate(clip.map_or(0, |it| it.depth()) - new.len());
        for clip in new.into_iter().rev() {
            check()?;
            let mut outliner = Outliner::new(window, Vec2::new(1.0, 1.0), control.charge(), check);
            let outline = outliner.fill(clip.path().elements(), clip.rule())?;
            self.0.push((clip.clone(), Region::new(outline, window.tolerance(), control)?));
        }
        Ok(())
    }

    /// Replaces segments with their parts inside all the clips.
    pub(crate) fn cut(&self, lines: &mut Vec<Line>, check: Check) -> Result<(), Stop> {
        for (_, region) in self.0.iter().rev() {
            for line in std::mem::take(lines) {
                check()?;
                region.cut(line, lines);
            }
        }
        Ok(())
    }
}

/// The inside of some polygons. Their edges are listed by the horizontal rows that they cross.
struct Region {
    rule: FillRule,
    /// What is this close to an edge is inside, so that a clip's own outline is drawn whole.
    tolerance: f64,
    top: f64,
    rows_per_pixel: f64,
    rows: Vec<Vec<Line>>,
    _memory: Charge,
}

impl Region {
    fn new(outline: &Outline, tolerance: f64, control: &Control) -> Result<Self, Stop> {
        let point = |[x, y]: [f32; 2]| Point::new(x.into(), y.into());
        let pairs = outline.polygons().flat_map(|polygon| polygon.windows(2));
        let edges = pairs.map(|pair| Line::new(point(pair[0]), point(pair[1])));
        let heights = outline.vertices().iter().map(|&[_, y]| f64::from(y));
        let (top, bottom) = heights.fold((f64::MAX, f64::MIN), |(a, b), y| (a.min(y), b.max(y)));
        let count = outline.vertices().len() as f64;
        let reach = |edge: Line| (edge.p1.y - edge.p0.y).abs() + 2.0 * tolerance;
        let total_reach = edges.clone().map(reach).sum::<f64>().max(tolerance);
        let height = (bottom - top).max(tolerance);
        let rows_per_pixel = (ROWS_PER_EDGE * count / total_reach).min(count / height);
        let mut memory = control.charge();
        memory.set((count * (ROWS_PER_EDGE + 3.0)) as usize * size_of::<Line>())?;
        let rows = vec![Vec::new(); (height * rows_per_pixel) as usize + 1];
        let mut region =
            Self { rule: outline.rule, tolerance, top, rows_per_pixel, rows, _memory: memory };
        for edge in edges {
            let (low, high) = (edge.p0.y.min(edge.p1.y), edge.p0.y.max(edge.p1.y));
            let rows = region.row(low - tolerance)..=region.row(high + tolerance);
            region.rows[rows].iter_mut().for_each(|row| row.push(edge));
        }
        Ok(region)
    }

    fn row(&self, y: f64) -> usize {
        (((y - self.top) * self.rows_per_pixel) as usize).min(self.rows.len() - 1)
    }

    /// Adds the parts of a segment that are inside to `kept`.
    fn cut(&self, line: Line, kept: &mut Vec<Line>) {
        let rows = self.row(line.p0.y.min(line.p1.y))..=self.row(line.p0.y.max(line.p1.y));
        let crossings = self.rows[rows].iter().flatten().filter_map(|edge| crossing(line, *edge));
        let mut cuts: Vec<_> = crossings.chain([0.0, 1.0]).collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
        let mut is_drawing = false;
        for pair in cuts.windows(2) {
            // A piece that merely starts or ends near an edge isn't on it, so three points must agree.
            let is_inside = [0.5, 0.1, 0.9]
                .into_iter()
                .all(|share| self.contains(line.eval(pair[0] + (pair[1] - pair[0]) * share)));
            match kept.last_mut() {
                Some(last) if is_inside && is_drawing => last.p1 = line.eval(pair[1]),
                _ if is_inside => kept.push(line.subsegment(pair[0]..pair[1])),
                _ => {}
            }
            is_drawing = is_inside;
        }
    }

    fn contains(&self, point: Point) -> bool {
        let edges = &self.rows[self.row(point.y)];
        let turns = |&Line { p0, p1 }: &Line| {
            let side = (p1 - p0).cross(point - p0);
            match (p0.y <= point.y, p1.y <= point.y) {
                (true, false) if side > 0.0 => 1,
                (false, true) if side < 0.0 => -1,
                _ => 0,
            }
        };
        let is_near =
            |edge: &Line| edge.nearest(point, 0.0).distance_sq <= self.tolerance * self.tolerance;
        self.rule.encloses(edges.iter().map(turns).sum()) || edges.iter().any(is_near)
    }
}

/// How far along `line` it crosses `edge`, if it does so between its own ends.
fn crossing(line: Line, edge: Line) -> Option<f64> {
    // A needless cut is harmless, and a corner that slips between two edges isn't.
    const SLACK: f64 = 1e-9;
    let (along, across, apart) = (line.p1 - line.p0, edge.p1 - edge.p0, edge.p0 - line.p0);
    let [t, u] = [across, along].map(|it| apart.cross(it) / along.cross(across));
    (t > 0.0 && t < 1.0 && (-SLACK..=1.0 + SLACK).contains(&u)).then_some(t)
}
