//! A k-d tree from which the nearest point can be taken, again and again.

use std::ops::Range;

use crate::lattice::{Node, distance_squared};

const LEAF_SIZE: usize = 8;

/// A box, as its least and its greatest corner.
type Bounds = [Node; 2];

/// Points with a value each. Subtree `n` has the children `2n` and `2n + 1`, which halve its range.
pub(crate) struct KdTree<T> {
    points: Vec<Option<(Node, T)>>,
    /// The box round what is left of each subtree. They shrink, so a search never wanders through
    /// parts that have been emptied.
    bounds: Vec<Option<Bounds>>,
}

impl<T> KdTree<T> {
    pub(crate) fn new(points: impl Iterator<Item = (Node, T)>) -> Self {
        let points: Vec<_> = points.map(Some).collect();
        let subtrees = 2 * points.len().div_ceil(LEAF_SIZE).next_power_of_two();
        let mut tree = Self { points, bounds: vec![None; subtrees] };
        tree.build(1, 0..tree.points.len());
        tree
    }

    /// Removes the point that is nearest to `from`, and gives its value.
    pub(crate) fn take_nearest(&mut self, from: Node) -> Option<T> {
        let mut best = (i64::MAX, None);
        self.search(1, 0..self.points.len(), from, &mut best);
        let place = best.1?;
        let (_, value) = self.points[place].take()?;
        self.shrink(1, 0..self.points.len(), place);
        Some(value)
    }

    fn build(&mut self, subtree: usize, range: Range<usize>) {
        self.bounds[subtree] = self.measure(range.clone());
        if let Some(([low, high], [left, right])) = self.bounds[subtree].zip(halves(&range)) {
            let axis = usize::from(high[1] - low[1] > high[0] - low[0]);
            self.points[range].select_nth_unstable_by_key(left.len(), |point| {
                point.as_ref().map(|(node, _)| (node[axis], node[1 - axis]))
            });
            self.build(2 * subtree, left);
            self.build(2 * subtree + 1, right);
        }
    }

    /// `best` is the squared distance and the place of the nearest point so far.
    fn search(
        &self,
        subtree: usize,
        range: Range<usize>,
        from: Node,
        best: &mut (i64, Option<usize>),
    ) {
        let Some([left, right]) = halves(&range) else {
            for place in range {
                let Some((node, _)) = self.points[place] else { continue };
                *best = (*best).min((distance_squared(from, node), Some(place)));
            }
            return;
        };
        let mut children = [(2 * subtree, left), (2 * subtree + 1, right)].map(|(child, range)| {
            let closest = |[low, high]: Bounds| [0, 1].map(|it| from[it].clamp(low[it], high[it]));
            let gap = self.bounds[child].map_or(i64::MAX, |it| distance_squared(from, closest(it)));
            (gap, child, range)
        });
        children.sort_by_key(|(gap, ..)| *gap);
        for (gap, child, range) in children {
            if gap < best.0 {
                self.search(child, range, from, best);
            }
        }
    }

    /// Brings the boxes above a place up to date.
    fn shrink(&mut self, subtree: usize, range: Range<usize>, place: usize) {
        self.bounds[subtree] = match halves(&range) {
            None => self.measure(range),
            Some([left, right]) => {
                let is_right = right.contains(&place);
                let half = if is_right { right } else { left };
                self.shrink(2 * subtree + usize::from(is_right), half, place);
                self.bounds[2 * subtree..][..2].iter().flatten().copied().reduce(union)
            }
        };
    }

    fn measure(&self, range: Range<usize>) -> Option<Bounds> {
        self.points[range].iter().flatten().map(|(node, _)| [*node; 2]).reduce(union)
    }
}

/// The ranges of a subtree's children, unless it is a leaf.
fn halves(range: &Range<usize>) -> Option<[Range<usize>; 2]> {
    let middle = range.start.midpoint(range.end);
    (range.len() > LEAF_SIZE).then_some([range.start..middle, middle..range.end])
}

fn union([low, high]: Bounds, [other_low, other_high]: Bounds) -> Bounds {
    [[0, 1].map(|it| low[it].min(other_low[it])), [0, 1].map(|it| high[it].max(other_high[it]))]
}
