//! Polygons as monotone chains: runs of edges that all go down, or all go up.

use std::ops::Range;

use gfxc_geometry::{Outline, Vertex};
use gfxc_ir::drawing::FillRule;

/// An edge is never taken to be flatter than this, so that its numbers stay finite.
const FLATTEST: f32 = 1e15;

/// The top of an edge, which ends at the next. A chain's last is only the end of the one before.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) x: f32,
    pub(super) y: f32,
    /// The change of x with y.
    pub(super) slope: f32,
}

impl Edge {
    #[inline(always)]
    pub(super) fn x_at(&self, y: f32) -> f64 {
        f64::from(self.x) + (f64::from(y) - f64::from(self.y)) * f64::from(self.slope)
    }
}

/// A chain, or the part of one between two heights.
#[derive(Clone, Copy)]
pub(super) struct Span {
    /// The edge that it is on at `top`.
    pub(super) edge: u32,
    pub(super) top: f32,
    pub(super) bottom: f32,
    /// What crossing it rightwards adds to the winding number.
    pub(super) winding: i32,
}

impl Span {
    /// A key that sorts from the top down, and then from the left. `top` can't be negative.
    #[inline]
    pub(super) fn sweep_order(&self, edges: &[Edge]) -> u64 {
        let x = (edges[self.edge as usize].x_at(self.top) as f32).max(0.0);
        u64::from(self.top.to_bits()) << 32 | u64::from(x.abs().to_bits())
    }
}

/// The chains of any number of shapes.
#[derive(Default)]
pub(crate) struct Shapes {
    edges: Vec<Edge>,
    chains: Vec<Span>,
}

/// One shape among [`Shapes`].
#[derive(Clone)]
pub(crate) struct Shape {
    chains: Range<usize>,
    pub(super) rule: FillRule,
    /// If so, all its edges are on its boundary.
    pub(super) is_convex: bool,
    /// The columns and rows of the output that it may touch.
    pub(crate) columns: Range<usize>,
    pub(crate) rows: Range<usize>,
}

impl Shapes {
    /// The memory that they would take with one more outline, and in a sweep.
    pub(crate) fn bytes_with(&self, outline: &Outline) -> usize {
        let more = outline.vertices().len() * (2 * size_of::<Edge>() + size_of::<Span>());
        size_of_val(&self.edges[..]) + size_of_val(&self.chains[..]) + more
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub(super) fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// Adds an outline, unless it misses an output of this size.
    pub(crate) fn add(&mut self, outline: &Outline, (width, height): (u32, u32)) -> Option<Shape> {
        let vertices = outline.vertices();
        let (mut min, mut max) = (*vertices.first()?, vertices[0]);
        for vertex in vertices {
            for axis in 0..2 {
                min[axis] = if vertex[axis] < min[axis] { vertex[axis] } else { min[axis] };
                max[axis] = if vertex[axis] > max[axis] { vertex[axis] } else { max[axis] };
            }
        }
        let extent = |axis: usize, size: u32| {
            min[axis] as usize..((max[axis] + 1.0) as usize).min(size as usize)
        };
        let (columns, rows) = (extent(0, width), extent(1, height));
        if columns.is_empty() || rows.is_empty() {
            return None;
        }
        let first = self.chains.len();
        outline.polygons().for_each(|polygon| self.add_polygon(polygon));
        let chains = first..self.chains.len();
        // Where it starts may cut one of a convex polygon's two chains in two.
        let is_convex =
            chains.len() <= 3 && outline.polygons().len() == 1 && turns_one_way(vertices);
        Some(Shape { chains, rule: outline.rule, is_convex, columns, rows })
    }

    fn add_polygon(&mut self, mut rest: &[Vertex]) {
        while let [[_, first], [_, second], ..] = *rest {
            let goes_down = first < second;
            let goes_on = |pair: &&[Vertex]| match goes_down {
                true => pair[0][1] < pair[1][1],
                false => pair[0][1] > pair[1][1],
            };
            let count = rest.windows(2).take_while(goes_on).count();
            let chain = &rest[..=count];
            match count {
                0 => {}
                _ if goes_down => self.add_chain(chain.iter(), 1),
                _ => self.add_chain(chain.iter().rev(), -1),
            }
            rest = &rest[count.max(1)..];
        }
    }

    #[inline]
    fn add_chain<'a>(&mut self, vertices: impl Iterator<Item = &'a Vertex>, winding: i32) {
        let first = self.edges.len();
        self.edges.extend(vertices.map(|&[x, y]| Edge { x, y, slope: 0.0 }));
        let edges = &mut self.edges[first..];
        for index in 1..edges.len() {
            let (to, from) = (edges[index], &mut edges[index - 1]);
            from.slope = ((to.x - from.x) / (to.y - from.y)).clamp(-FLATTEST, FLATTEST);
        }
        let (top, bottom) = (edges[0].y, edges[edges.len() - 1].y);
        self.chains.push(Span { edge: first as u32, top, bottom, winding });
    }

    /// Replaces `spans` with the parts of a shape's chains that lie in some rows.
    #[inline]
    pub(super) fn cut(&self, shape: &Shape, rows: &Range<usize>, spans: &mut Vec<Span>) {
        let (top, bottom) = (rows.start as f32, rows.end as f32);
        spans.clear();
        for (index, chain) in shape.chains.clone().zip(&self.chains[shape.chains.clone()]) {
            if (chain.top < bottom) & (chain.bottom > top) {
                let mut span = Span { bottom: chain.bottom.min(bottom), ..*chain };
                if chain.top <= top {
                    let end =
                        self.chains.get(index + 1).map_or(self.edges.len(), |it| it.edge as _);
                    let edges = &self.edges[chain.edge as usize + 1..end];
                    span.edge += edges.partition_point(|edge| edge.y <= top) as u32;
                    span.top = top;
                }
                spans.push(span);
            }
        }
    }
}

/// Whether a closed polygon turns only left or only right, and never straight back.
fn turns_one_way(polygon: &[Vertex]) -> bool {
    let step = |from: Vertex, to: Vertex| [to[0] - from[0], to[1] - from[1]];
    let mut before = step(polygon[polygon.len() - 2], polygon[0]);
    let (mut left, mut right, mut back) = (false, false, false);
    for pair in polygon.windows(2) {
        let after = step(pair[0], pair[1]);
        let turn = before[0] * after[1] - before[1] * after[0];
        left |= turn < 0.0;
        right |= turn > 0.0;
        back |= (turn == 0.0) & (before[0] * after[0] + before[1] * after[1] < 0.0);
        before = after;
    }
    !(left && right || back)
}
