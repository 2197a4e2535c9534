//! Whether the edges of polygons meet.

use crate::Vertex;

/// The search gives up after this many comparisons for each edge, so that it stays linear.
const COMPARISONS_PER_EDGE: usize = 24;

struct Edge {
    ends: [Vertex; 2],
    min: Vertex,
    max: Vertex,
    /// Its own number, and that of the edge that follows it.
    numbers: [usize; 2],
}

/// False if it is sure that no edge crosses or touches any but its two neighbours.
pub fn may_cross<'a>(polygons: impl Iterator<Item = &'a [Vertex]>) -> bool {
    let mut edges = Vec::with_capacity(64);
    for polygon in polygons {
        let first = edges.len();
        edges.extend(polygon.iter().enumerate().map(|(index, &from)| {
            let next = if index + 1 < polygon.len() { index + 1 } else { 0 };
            let to = polygon[next];
            let [min, max] = [f32::min, f32::max].map(|f| [f(from[0], to[0]), f(from[1], to[1])]);
            Edge { ends: [from, to], min, max, numbers: [first + index, first + next] }
        }));
    }
    // Along the longer side, fewer edges lie beside each other.
    let extent = |axis: usize| {
        let places = edges.iter().map(|edge| edge.min[axis]);
        places.clone().fold(f32::MIN, f32::max) - places.fold(f32::MAX, f32::min)
    };
    let axis = usize::from(extent(1) > extent(0));
    edges.sort_unstable_by(|a, b| a.min[axis].total_cmp(&b.min[axis]));
    let mut budget = COMPARISONS_PER_EDGE * edges.len();
    edges.iter().enumerate().any(|(index, edge)| {
        let mut beside = edges[index + 1..].iter().take_while(|it| it.min[axis] <= edge.max[axis]);
        beside.any(|other| {
            budget -= 1;
            budget == 0 || edge.meets(other, 1 - axis)
        })
    })
}

impl Edge {
    #[inline]
    fn meets(&self, other: &Self, across: usize) -> bool {
        let is_near =
            (self.min[across] <= other.max[across]) & (other.min[across] <= self.max[across]);
        let follows = (self.numbers[1] == other.numbers[0]) | (other.numbers[1] == self.numbers[0]);
        is_near & !follows && self.divides(other) && other.divides(self)
    }

    /// Whether the line through this edge passes between the ends of the other, or through one.
    fn divides(&self, other: &Self) -> bool {
        let [[x0, y0], [x1, y1]] = self.ends.map(|end| end.map(f64::from));
        let side =
            |[x, y]: Vertex| (x1 - x0) * (f64::from(y) - y0) - (y1 - y0) * (f64::from(x) - x0);
        side(other.ends[0]) * side(other.ends[1]) <= 0.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cross(polygons: &[&[[u8; 2]]]) -> bool {
        let widen = |polygon: &&[[u8; 2]]| polygon.iter().map(|it| it.map(f32::from)).collect();
        let polygons: Vec<Vec<_>> = polygons.iter().map(widen).collect();
        may_cross(polygons.iter().map(Vec::as_slice))
    }

    #[test]
    fn crossing_touching_and_retracing_all_count() {
        let arrow = [[0, 0], [9, 4], [0, 8], [3, 4]];
        assert!(!cross(&[&arrow, &[[0, 3], [1, 4], [0, 5]]]));
        assert!(cross(&[&arrow, &arrow]));
        assert!(cross(&[&[[0, 0], [4, 4], [4, 0], [0, 4]]]));
        assert!(cross(&[&[[0, 0], [2, 2], [4, 4], [4, 0], [2, 2], [0, 4]]]));
    }
}
