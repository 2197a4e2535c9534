//! Joining edges into as few paths as possible.
//!
//! A path must end at each node with an odd number of edges, and needn't end anywhere else. So all
//! those nodes are linked to one imaginary hub, and an Euler circuit is cut where it visits the hub.

use gfxc_ir::runtime::Stop;
use gfxc_ir::work::Check;

use crate::CHECK_INTERVAL;
use crate::lattice::{Node, distance, offset};
use crate::overlap::Edge;

/// How many of a node's edges are compared to find the straightest way on.
const MOST_CANDIDATES: usize = 8;

/// The nodes that a pen passes in one go. It is closed if it ends at its start, and a dot if there
/// is only one.
pub(crate) type Path = Vec<Node>;

struct Graph {
    /// In order. The hub's number follows theirs.
    nodes: Vec<Node>,
    /// Sorted, so that those of a node are together.
    links: Vec<Link>,
    /// For each node, where its unused links start.
    next: Vec<usize>,
    is_used: Vec<bool>,
}

/// An edge as one of its ends sees it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Link {
    from: u32,
    to: u32,
    edge: u32,
}

/// The paths that cover each edge once, and the dots that are at no end of an edge.
pub(crate) fn join(
    edges: &[Edge],
    dots: impl Iterator<Item = Node>,
    check: Check,
) -> Result<Vec<Path>, Stop> {
    let mut graph = Graph::new(edges);
    let (hub, mut paths) = (graph.nodes.len() as u32, Vec::new());
    for start in [hub].into_iter().chain(0..hub) {
        let circuit = graph.circuit(start, check)?;
        let trails = circuit.split(|&node| node == hub).filter(|trail| trail.len() > 1);
        paths.extend(trails.map(|trail| corners(trail.iter().map(|&it| graph.nodes[it as usize]))));
    }
    let lone = dots.filter(|dot| graph.nodes.binary_search(dot).is_err());
    paths.extend(lone.map(|dot| vec![dot]));
    Ok(paths)
}

impl Graph {
    fn new(edges: &[Edge]) -> Self {
        let mut ends: Vec<_> = edges.as_flattened().iter().copied().zip(0_u32..).collect();
        ends.sort_unstable();
        let (mut nodes, mut odd) = (Vec::new(), Vec::new());
        let mut pairs = vec![[0; 2]; edges.len()];
        for (number, meeting) in (0..).zip(ends.chunk_by(|a, b| a.0 == b.0)) {
            nodes.push(meeting[0].0);
            odd.extend((meeting.len() % 2 == 1).then_some(number));
            meeting.iter().for_each(|&(_, end)| pairs.as_flattened_mut()[end as usize] = number);
        }
        pairs.extend(odd.into_iter().map(|node| [node, nodes.len() as u32]));
        let both_ways = |(edge, &[a, b]): (u32, &[u32; 2])| {
            [Link { from: a, to: b, edge }, Link { from: b, to: a, edge }]
        };
        let mut links: Vec<_> = (0..).zip(&pairs).flat_map(both_ways).collect();
        links.sort_unstable();
        let mut next = vec![links.len(); nodes.len() + 1];
        links.iter().enumerate().rev().for_each(|(place, link)| next[link.from as usize] = place);
        Self { nodes, links, next, is_used: vec![false; pairs.len()] }
    }

    /// Uses up the edges that can be reached from `start`, by Hierholzer's algorithm.
    fn circuit(&mut self, start: u32, check: Check) -> Result<Vec<u32>, Stop> {
        let (mut trail, mut circuit) = (vec![start], Vec::new());
        while let Some(&node) = trail.last() {
            let before = trail.len().checked_sub(2).map(|place| trail[place]);
            match self.leave(node, before) {
                Some(next) => trail.push(next),
                None => circuit.extend(trail.pop()),
            }
            if (trail.len() + 2 * circuit.len()).is_multiple_of(CHECK_INTERVAL) {
                check()?;
            }
        }
        Ok(circuit)
    }

    /// Uses the edge that turns least, so that lines that cross keep their own ways.
    fn leave(&mut self, node: u32, before: Option<u32>) -> Option<u32> {
        let Self { nodes, links, next, is_used } = self;
        let next = &mut next[node as usize];
        while links.get(*next).is_some_and(|it| it.from == node && is_used[it.edge as usize]) {
            *next += 1;
        }
        let place = |node: u32| nodes.get(node as usize).copied();
        let straightness = |link: &&Link| {
            let (from, at, to) = (place(before?)?, place(node)?, place(link.to)?);
            let ([x1, y1], [x2, y2]) = (offset(from, at), offset(at, to));
            Some(((x1 * x2 + y1 * y2) as f64 / distance(at, to)) as i64)
        };
        let own = links[*next..].iter().take(MOST_CANDIDATES).take_while(|it| it.from == node);
        let link = own.filter(|it| !is_used[it.edge as usize]).max_by_key(straightness)?;
        is_used[link.edge as usize] = true;
        Some(link.to)
    }
}

/// A trail without the nodes at which it goes straight on.
fn corners(trail: impl Iterator<Item = Node>) -> Path {
    let mut path = Path::new();
    for node in trail {
        if let [.., before, last] = path[..] {
            let ([x1, y1], [x2, y2]) = (offset(before, last), offset(last, node));
            if x1 * y2 == y1 * x2 && x1 * x2 + y1 * y2 > 0 {
                path.pop();
            }
        }
        path.push(node);
    }
    path
}
