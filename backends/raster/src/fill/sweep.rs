//! Finds the boundary of a shape whose edges may cross, in the manner of Bentley and Ottmann.
//!
//! A line sweeps down, and keeps the chains that it meets in order from left to right, each with the
//! winding number on its right. That changes only at events: where a chain starts, ends, or passes
//! its neighbour. A predicted crossing is only a time to compare the two again, so rounding can
//! delay a swap but can't corrupt the order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gfxc_ir::drawing::FillRule;
use gfxc_ir::runtime::Stop;
use gfxc_ir::work::Check;

use super::chains::{Edge, Shape, Span};

/// Chains may be this far out of order, in pixels, so that those that coincide don't keep swapping.
const SLACK: f64 = 1.0 / 16_384.0;
/// How many edges ahead a crossing is looked for. Further work may be wasted on a new neighbour.
const LOOKAHEAD: usize = 32;
/// The cost of a swap, where passing a chain in the list costs 1.
const SWAP_COST: usize = 24;
/// The share of its budget that a sweep may spend ahead of its progress.
const ADVANCE: f32 = 0.125;
/// What each chain may cost besides the budget, so that a sweep with few crossings always ends.
const COST_PER_CHAIN: usize = 40;
/// The cost between two checks of the limits.
const CHECK_INTERVAL: usize = 1 << 14;
/// The node that stands for both ends of the list.
const END: usize = 0;

#[derive(Clone, Copy, Default)]
struct Node {
    previous: u32,
    next: u32,
    /// The edge that it was on, and its place, when they were last needed.
    edge: u32,
    x: f32,
    bottom: f32,
    /// What it adds to the winding number, and the result.
    direction: i32,
    winding: i32,
    /// When it ends, or must be compared with the next again.
    event: f32,
    /// 1 if the inside starts here, -1 if it ends, else 0; and the height and edge since which.
    role: i32,
    since: (f32, u32),
    is_active: bool,
    is_unchecked: bool,
    is_stale: bool,
}

#[derive(Default)]
pub(super) struct Sweep {
    now: f32,
    /// Where the last chain ends. Events from there on change nothing.
    bottom: f32,
    nodes: Vec<Node>,
    /// A height's bits above a node's index. An entry is void unless the node agrees.
    events: BinaryHeap<Reverse<u64>>,
    /// The nodes to compare with their next, and those whose winding number may be wrong.
    unchecked: Vec<u32>,
    stale: Vec<u32>,
    /// Where to start looking for a new chain's place: a recent node in each range of columns,
    /// or else the most recent of all.
    hints: Vec<u32>,
    recent: usize,
    cost: usize,
    boundary: Vec<Span>,
}

impl Sweep {
    /// The spans that part inside from outside, unless finding them looks set to cost more than
    /// `budget`.
    /// `chains` must be in sweep order.
    pub(super) fn boundary(
        &mut self,
        edges: &[Edge],
        chains: &[Span],
        shape: &Shape,
        budget: usize,
        check: Check,
    ) -> Result<Option<&[Span]>, Stop> {
        self.reset(chains);
        let hints_per_pixel = self.hints.len() as f32 / shape.columns.len() as f32;
        let (mut starts, mut next_check) = (chains.iter().peekable(), CHECK_INTERVAL);
        loop {
            let start = starts.peek().map_or(f32::INFINITY, |chain| chain.top);
            let event = self.events.peek().map(|it| f32::from_bits((it.0 >> 32) as u32));
            self.now = event.map_or(start, |event| event.min(start));
            if self.now >= self.bottom {
                break;
            }
            let progress = (self.now - chains[0].top) / (self.bottom - chains[0].top);
            let budget =
                COST_PER_CHAIN * chains.len() + (budget as f32 * (progress + ADVANCE)) as usize;
            self.take_events(edges);
            while let Some(chain) = starts.next_if(|it| it.top <= self.now && self.cost <= budget) {
                let x = edges[chain.edge as usize].x_at(self.now) as f32;
                let hint = ((x - shape.columns.start as f32) * hints_per_pixel) as usize;
                self.insert(edges, chain, hint.min(self.hints.len() - 1));
            }
            while let Some(node) = self.unchecked.pop() {
                self.compare(edges, node as usize);
                if self.cost > budget {
                    return Ok(None);
                } else if self.cost > next_check {
                    next_check = self.cost + CHECK_INTERVAL;
                    check()?;
                }
            }
            if self.cost > budget {
                return Ok(None);
            }
            self.update_windings(edges, shape.rule);
        }
        self.now = self.bottom;
        let mut node = self.next(END);
        while node != END {
            self.end_span(node);
            node = self.next(node);
        }
        Ok(Some(&self.boundary))
    }

    fn reset(&mut self, chains: &[Span]) {
        self.bottom = chains.iter().fold(0.0, |bottom, chain| chain.bottom.max(bottom));
        (self.recent, self.cost) = (END, 0);
        self.nodes.clear();
        self.nodes.push(Node::default());
        self.events.clear();
        self.unchecked.clear();
        self.stale.clear();
        self.hints.clear();
        self.hints.resize(chains.len() / 8 + 1, END as u32);
        self.boundary.clear();
    }

    #[inline]
    fn take_events(&mut self, edges: &[Edge]) {
        let now = u64::from(self.now.to_bits());
        while let Some(&Reverse(event)) = self.events.peek().filter(|it| it.0 >> 32 == now) {
            self.events.pop();
            let index = event as u32 as usize;
            let node = &mut self.nodes[index];
            if !node.is_active || node.event != self.now {
                continue;
            } else if node.bottom > self.now {
                self.mark_unchecked(index);
                continue;
            }
            node.is_active = false;
            let (previous, next) = (node.previous as usize, node.next as usize);
            self.end_span(index);
            self.link(previous, next);
            self.mark_unchecked(previous);
            if self.recent == index {
                self.recent = previous;
            }
            if next != END && self.nodes[next].bottom > self.now {
                self.x(edges, next);
                self.mark_stale(next);
            }
        }
    }

    #[inline]
    fn insert(&mut self, edges: &[Edge], chain: &Span, hint: usize) {
        let (index, edge) = (self.nodes.len(), edges[chain.edge as usize]);
        let x = edge.x_at(self.now);
        let mut previous = self.hints[hint] as usize;
        if !self.nodes[previous].is_active {
            previous = self.recent;
        }
        let is_before = |sweep: &mut Self, node: usize| {
            sweep.cost += 1;
            let other = sweep.x(edges, node);
            other < x || other == x && edges[sweep.nodes[node].edge as usize].slope <= edge.slope
        };
        while previous != END && !is_before(self, previous) {
            previous = self.nodes[previous].previous as usize;
        }
        let mut next = self.next(previous);
        while next != END && is_before(self, next) {
            (previous, next) = (next, self.next(next));
        }
        self.nodes.push(Node {
            edge: chain.edge,
            x: x as f32,
            bottom: chain.bottom,
            direction: chain.winding,
            is_active: true,
            ..Node::default()
        });
        self.link(previous, index);
        self.link(index, next);
        (self.hints[hint], self.recent) = (index as u32, index);
        self.mark_unchecked(previous);
        self.mark_unchecked(index);
        self.mark_stale(index);
    }

    /// Swaps a node with the next if they are out of order, or else sets its next event.
    #[inline]
    fn compare(&mut self, edges: &[Edge], left: usize) {
        self.cost += 1;
        self.nodes[left].is_unchecked = false;
        let Node { previous, next, is_active, bottom: mut event, .. } = self.nodes[left];
        let (previous, right) = (previous as usize, next as usize);
        if !is_active {
            return;
        } else if right != END {
            let gap = self.x(edges, right) - self.x(edges, left);
            if gap < -SLACK {
                self.cost += SWAP_COST;
                self.link(left, self.next(right));
                self.link(right, left);
                self.link(previous, right);
                [previous, right, left].into_iter().for_each(|node| self.mark_unchecked(node));
                self.mark_stale(right);
                return self.mark_stale(left);
            }
            event = event.min(self.next_crossing(edges, [left, right], gap));
        }
        if std::mem::replace(&mut self.nodes[left].event, event) != event && event < self.bottom {
            self.events.push(Reverse(u64::from(event.to_bits()) << 32 | left as u64));
        }
    }

    /// A height before which two neighbours, now `gap` apart, stay in order.
    #[inline]
    fn next_crossing(&self, edges: &[Edge], pair: [usize; 2], mut gap: f64) -> f32 {
        let [left, right] = pair.map(|node| &self.nodes[node]);
        let (mut y, end) = (self.now, left.bottom.min(right.bottom));
        let (mut left, mut right) = (left.edge as usize, right.edge as usize);
        for _ in 0..LOOKAHEAD {
            let (left_end, right_end) = (edges[left + 1].y, edges[right + 1].y);
            let next_y = if left_end < right_end { left_end } else { right_end };
            let next_gap = edges[right].x_at(next_y) - edges[left].x_at(next_y);
            if next_gap < -SLACK {
                let share = ((gap + 2.0 * SLACK) / (gap - next_gap)).min(1.0);
                return ((f64::from(y) + f64::from(next_y - y) * share) as f32).next_up();
            } else if next_y >= end {
                return f32::INFINITY;
            }
            left += usize::from(left_end <= next_y);
            right += usize::from(right_end <= next_y);
            (y, gap) = (next_y, next_gap);
        }
        y
    }

    #[inline]
    fn update_windings(&mut self, edges: &[Edge], rule: FillRule) {
        // In any other order, a wrong number could be carried along the whole list.
        let nodes = &self.nodes;
        self.stale.sort_unstable_by(|&a, &b| nodes[a as usize].x.total_cmp(&nodes[b as usize].x));
        for position in 0..self.stale.len() {
            let mut index = self.stale[position] as usize;
            if !self.nodes[index].is_stale {
                continue;
            }
            let mut before = self.nodes[index].previous as usize;
            while self.nodes[before].is_stale {
                (index, before) = (before, self.nodes[before].previous as usize);
            }
            let mut winding = self.nodes[before].winding;
            while index != END {
                let node = &mut self.nodes[index];
                let was_inside = rule.encloses(winding);
                winding += node.direction;
                if !std::mem::take(&mut node.is_stale) && node.winding == winding {
                    break;
                }
                node.winding = winding;
                let role = i32::from(rule.encloses(winding)) - i32::from(was_inside);
                if role != node.role {
                    self.end_span(index);
                    self.x(edges, index);
                    let node = &mut self.nodes[index];
                    (node.role, node.since) = (role, (self.now, node.edge));
                }
                self.cost += 1;
                index = self.next(index);
            }
        }
        self.stale.clear();
    }

    #[inline]
    fn end_span(&mut self, node: usize) {
        let Node { role, since: (top, edge), .. } = self.nodes[node];
        if role != 0 && top < self.now {
            self.boundary.push(Span { edge, top, bottom: self.now, winding: role });
        }
    }

    /// Where a node that hasn't ended is now.
    #[inline]
    fn x(&mut self, edges: &[Edge], node: usize) -> f64 {
        let node = &mut self.nodes[node];
        while edges[node.edge as usize + 1].y <= self.now {
            node.edge += 1;
        }
        let x = edges[node.edge as usize].x_at(self.now);
        node.x = x as f32;
        x
    }

    #[inline]
    fn next(&self, node: usize) -> usize {
        self.nodes[node].next as usize
    }

    #[inline]
    fn link(&mut self, left: usize, right: usize) {
        self.nodes[left].next = right as u32;
        self.nodes[right].previous = left as u32;
    }

    #[inline]
    fn mark_unchecked(&mut self, node: usize) {
        if node != END && !std::mem::replace(&mut self.nodes[node].is_unchecked, true) {
            self.unchecked.push(node as u32);
        }
    }

    #[inline]
    fn mark_stale(&mut self, node: usize) {
        if !std::mem::replace(&mut self.nodes[node].is_stale, true) {
            self.stale.push(node as u32);
        }
    }
}
