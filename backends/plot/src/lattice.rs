//! Points as whole numbers, so that ends that meet are equal.

use gfxc_ir::drawing::kurbo::Point;
use rustc_hash::FxHashSet;

/// A point of a [`Lattice`]: x and y in its steps.
pub(crate) type Node = [i32; 2];

/// A square grid over the canvas, whose step is a power of ten.
#[derive(Clone, Copy)]
pub(crate) struct Lattice {
    /// The decimal places of a coordinate in canvas pixels.
    decimals: usize,
    steps_per_pixel: f64,
}

impl Lattice {
    /// The coarsest lattice whose step is within `tolerance`.
    pub(crate) fn new(tolerance: f64) -> Self {
        let steps = |decimals: usize| f64::from(10_u32.pow(decimals as u32));
        let decimals = (2..7).find(|&it| steps(it) * tolerance >= 1.0).unwrap_or(7);
        Self { decimals, steps_per_pixel: steps(decimals) }
    }

    /// A length in steps, in canvas pixels.
    pub(crate) fn to_pixels(self, steps: f64) -> f64 {
        steps / self.steps_per_pixel
    }

    /// A coordinate in canvas pixels, with no needless digit.
    pub(crate) fn format(self, steps: i32) -> String {
        let text = format!("{:.*}", self.decimals, self.to_pixels(steps.into()));
        text.trim_end_matches('0').trim_end_matches('.').into()
    }

    /// The node for a point: a corner of its cell that is `known`, or else the nearest corner.
    ///
    /// Rounding alone would part two points that lie on either side of the middle of a cell.
    pub(crate) fn weld(self, point: Point, known: &mut FxHashSet<Node>) -> Node {
        let [[x, other_x], [y, other_y]] = [point.x, point.y].map(|it| {
            let steps = it * self.steps_per_pixel;
            let nearest = (steps + 0.5) as i32;
            // Only what lies near the middle is in doubt.
            [nearest, nearest + ((steps - f64::from(nearest)) * 4.0).clamp(-1.0, 1.0) as i32]
        });
        let corners = [[x, y], [other_x, y], [x, other_y], [other_x, other_y]];
        corners.into_iter().find(|corner| known.contains(corner)).unwrap_or_else(|| {
            known.insert([x, y]);
            [x, y]
        })
    }
}

/// From one node to another.
pub(crate) fn offset(from: Node, to: Node) -> [i64; 2] {
    [0, 1].map(|axis| i64::from(to[axis]) - i64::from(from[axis]))
}

pub(crate) fn distance_squared(from: Node, to: Node) -> i64 {
    let [x, y] = offset(from, to);
    x * x + y * y
}

/// In steps.
pub(crate) fn distance(from: Node, to: Node) -> f64 {
    (distance_squared(from, to) as f64).sqrt()
}
