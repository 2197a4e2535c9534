//! Keeping once what is drawn twice.

use crate::lattice::{Node, offset};

/// A straight segment, from the lesser node to the greater.
pub(crate) type Edge = [Node; 2];

/// Edges that cover the same places as `edges`, none of them twice. They meet wherever one of the
/// given edges ended.
pub(crate) fn without_overlaps(edges: impl Iterator<Item = Edge>) -> Vec<Edge> {
    let mut sorted: Vec<_> = edges.map(|edge| (carrier(edge), edge)).collect();
    sorted.sort_unstable();
    let (mut kept, mut ends) = (Vec::with_capacity(sorted.len()), Vec::new());
    for collinear in sorted.chunk_by(|a, b| a.0 == b.0) {
        ends.clear();
        ends.extend(collinear.iter().flat_map(|&(_, [from, to])| [(from, 1), (to, -1)]));
        ends.sort_unstable();
        let mut depth = 0_i64;
        for pair in ends.windows(2) {
            depth += pair[0].1;
            if depth > 0 && pair[0].0 != pair[1].0 {
                kept.push([pair[0].0, pair[1].0]);
            }
        }
    }
    kept
}

/// The endless line that an edge lies on: its direction in lowest terms, and its moment.
fn carrier([from, to]: Edge) -> ([i32; 2], i64) {
    let along = offset(from, to);
    let (mut divisor, mut rest) = (along[0].abs(), along[1].abs());
    while rest != 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    let [x, y] = along.map(|it| it / divisor.max(1));
    ([x as i32, y as i32], x * i64::from(from[1]) - y * i64::from(from[0]))
}
