//! Paints the drawing IR into pixels.
//!
//! A batch of commands is painted in two parallel phases: runs of commands become polygons, and
//! then each horizontal band of the canvas takes the polygons that cross it, in order. The bands
//! depend only on the canvas, so the pixels never depend on the number of threads or on where one
//! batch ends and the next begins.
//!
//! tiny-skia paints images, and shapes whose outlines cross. The rest, which is most of what
//! programs draw, gets exact coverage at several times the speed.

mod band;
mod blend;
mod canvas;
mod coverage;
mod layer;
mod skia;
#[cfg(test)]
mod tests;

pub use canvas::Canvas;
