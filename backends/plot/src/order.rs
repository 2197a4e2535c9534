//! Ordering and reversing paths to shorten the travel between them.

use gfxc_ir::runtime::Stop;
use gfxc_ir::work::Check;

use crate::CHECK_INTERVAL;
use crate::graph::Path;
use crate::lattice::{Node, distance};
use crate::nearest::KdTree;

/// At how many of its corners a closed path may be started.
const MOST_ENTRIES: usize = 8;
/// The longest run of paths that is tried in reverse. A bound keeps that step linear.
const LONGEST_REVERSAL: usize = 48;
const REVERSAL_PASSES: usize = 2;
/// The pen starts at the canvas's top left corner.
const HOME: Node = [0, 0];

/// A path's turn in the order.
#[derive(Clone, Copy)]
struct Visit {
    path: usize,
    start: Node,
    end: Node,
}

/// Goes to the nearest path each time, and then untangles the result.
pub(crate) fn order(mut paths: Vec<Path>, check: Check) -> Result<Vec<Path>, Stop> {
    let mut visits = nearest_first(&mut paths, check)?;
    for _ in 0..REVERSAL_PASSES {
        reverse_runs(&mut visits, check)?;
    }
    let take = |visit: Visit| {
        let mut path = std::mem::take(&mut paths[visit.path]);
        if path[0] != visit.start {
            path.reverse();
        }
        path
    };
    Ok(visits.into_iter().map(take).collect())
}

/// It turns each closed path to start where the pen comes to it.
fn nearest_first(paths: &mut [Path], check: Check) -> Result<Vec<Visit>, Stop> {
    let entries = paths.iter().enumerate().flat_map(|(number, path)| {
        let last = path.len() - 1;
        let (end, step) = match path[0] == path[last] {
            true => (last.max(1), last.div_ceil(MOST_ENTRIES).max(1)),
            false => (last + 1, last),
        };
        (0..end).step_by(step).map(move |corner| (path[corner], (number, corner)))
    });
    let mut tree = KdTree::new(entries);
    let (mut visits, mut is_visited) = (Vec::<Visit>::new(), vec![false; paths.len()]);
    // The other entries of a visited path leave the tree when they come up.
    while let Some((number, corner)) = tree.take_nearest(visits.last().map_or(HOME, |it| it.end)) {
        if std::mem::replace(&mut is_visited[number], true) {
            continue;
        }
        let path = &mut paths[number];
        let (start, last) = (path[corner], path.len() - 1);
        if path[0] == path[last] {
            path[..last].rotate_left(corner);
            path[last] = start;
        }
        visits.push(Visit { path: number, start, end: path[if corner == 0 { last } else { 0 }] });
        if visits.len().is_multiple_of(CHECK_INTERVAL) {
            check()?;
        }
    }
    Ok(visits)
}

/// One pass of 2-opt: draws a run of paths backwards wherever that saves travel.
fn reverse_runs(visits: &mut [Visit], check: Check) -> Result<(), Stop> {
    let gap = |visits: &[Visit], from: Node, to: usize| {
        visits.get(to).map_or(0.0, |next| distance(from, next.start))
    };
    for first in 1..visits.len() {
        if first.is_multiple_of(CHECK_INTERVAL) {
            check()?;
        }
        let pen = visits[first - 1].end;
        for last in first..visits.len().min(first + LONGEST_REVERSAL) {
            let (start, end) = (visits[first].start, visits[last].end);
            let now = distance(pen, start) + gap(visits, end, last + 1);
            if distance(pen, end) + gap(visits, start, last + 1) < now {
                let run = &mut visits[first..=last];
                run.reverse();
                run.iter_mut().for_each(|it| std::mem::swap(&mut it.start, &mut it.end));
            }
        }
    }
    Ok(())
}
