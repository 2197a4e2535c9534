//! The path data of an area.

use std::borrow::Cow;
use std::ops::Range;

use gfxc_geometry::{Outliner, Viewport, subpaths};
use gfxc_ir::drawing::kurbo::{BezPath, PathEl, Point, Vec2};
use gfxc_ir::drawing::{FillRule, control_box};
use gfxc_ir::runtime::{Control, Stop};
use gfxc_ir::work::Check;

use crate::path_data::{LONGEST_DATA, PathData};

/// A path that encloses the same part of the canvas, with numbers that any viewer can be trusted
/// with. It is empty if the path is out of sight.
pub(crate) fn near_canvas<'a>(
    path: &'a BezPath,
    viewport: Viewport,
    control: &Control,
    check: Check,
) -> Result<Cow<'a, BezPath>, Stop> {
    let window = viewport.window();
    Ok(match control_box(path.elements()) {
        Some(bounds) if window.hides(bounds) => Cow::Owned(BezPath::new()),
        Some(bounds) if window.is_nearby(bounds) => Cow::Borrowed(path),
        _ => {
            let mut outliner = Outliner::new(window, Vec2::new(1.0, 1.0), control.charge(), check);
            Cow::Owned(outliner.fill(path.elements(), FillRule::NonZero)?.to_path())
        }
    })
}

/// Path data that fills some rows of the output as the whole path does.
pub(crate) struct Slab {
    pub(crate) rows: Range<u32>,
    pub(crate) data: String,
}

/// Cuts a path into as few slabs as keep each one's data short enough, if any number can.
///
/// Cutting it between subpaths instead would part holes from what they are holes in.
pub(crate) fn slabs(path: &[PathEl], viewport: Viewport, check: Check) -> Result<Vec<Slab>, Stop> {
    let (mut slabs, scale) = (Vec::new(), viewport.scale().y);
    let mut waiting = vec![(0..viewport.output.1, Cow::Borrowed(path))];
    while let Some((rows, path)) = waiting.pop() {
        check()?;
        let data = PathData::of(&path, viewport.window().tolerance());
        if data.len() > LONGEST_DATA && rows.len() > 1 {
            let middle = rows.start.midpoint(rows.end);
            let halves = [middle..rows.end, rows.start..middle].map(|rows| {
                let part =
                    within(&path, f64::from(rows.start) / scale..f64::from(rows.end) / scale);
                (rows, Cow::<[_]>::Owned(part))
            });
            // Edges that run through both halves would only be copied again and again.
            if halves[0].1.len() + halves[1].1.len() < path.len() * 3 / 2 {
                waiting.extend(halves);
                continue;
            }
        }
        slabs.push(Slab { rows, data });
    }
    Ok(slabs)
}

/// The path, with a straight line for each stretch that stays above or below some heights.
fn within(path: &[PathEl], heights: Range<f64>) -> Vec<PathEl> {
    let side = |elements: &[PathEl]| {
        control_box(elements)
            .map_or(0, |it| i8::from(it.y0 > heights.end) - i8::from(it.y1 < heights.start))
    };
    let mut kept = Vec::new();
    for subpath in subpaths(path).filter(|subpath| side(subpath) == 0) {
        let (mut from, mut last_side) = (Point::ZERO, 0);
        for &element in subpath {
            let side = match element {
                PathEl::MoveTo(_) | PathEl::ClosePath => 0,
                _ => side(&[PathEl::MoveTo(from), element]),
            };
            from = element.end_point().or(subpath[0].end_point()).unwrap_or(from);
            if side != 0 && side == last_side {
                kept.pop();
            }
            kept.push(if side == 0 { element } else { PathEl::LineTo(from) });
            last_side = side;
        }
    }
    kept
}
