//! Turns the drawing IR into what a pen can do: lines inside the canvas, in an order that wastes
//! little travel.
//!
//! Every shape is flattened, clipped and cut into straight segments, whose ends are welded to the
//! points of a fine lattice. A layer is then a graph, and its paths are the fewest trails that
//! cover each edge once.

mod clip;
mod graph;
mod lattice;
mod nearest;
mod order;
mod overlap;
mod plotter;
mod svg_file;
#[cfg(test)]
mod tests;

pub use plotter::{LayerLengths, Plot, Plotter};

/// The steps of a loop between two checks of the limits.
const CHECK_INTERVAL: usize = 4096;
