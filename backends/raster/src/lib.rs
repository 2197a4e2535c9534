//! Paints the drawing IR into pixels.
//!
//! A batch of commands is painted in two parallel phases: runs of commands become display lists,
//! and then each horizontal band of the canvas paints the shapes that cross it, in order. The bands
//! depend only on the canvas, so the pixels never depend on the number of threads or on where one
//! batch ends and the next begins.
//!
//! A band is made of strips of eight rows, and the inner loops take one column of a strip at a
//! time, as a vector. They use only exactly rounded operations, so every processor gives the same
//! bytes. Functions that are generic over `Simd` must be inlined into a `dispatch!` to be compiled
//! for the processor's instructions.

mod band;
mod blend;
mod canvas;
mod display_list;
mod exact;
mod fill;
mod mask;
mod painter;
mod shader;
#[cfg(test)]
mod tests;
mod texture;

pub use canvas::{Canvas, Trail};

/// The rows in a strip.
const STRIP: usize = 8;
/// The rows in a band. Changing it may change the last bit of some pixels.
const BAND: usize = 32;
