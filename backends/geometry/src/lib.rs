//! The geometry that the renderers share, so that their pictures agree.
//!
//! Programs draw with any numbers at all. Everything here works in `f64` and cuts a shape down to
//! the neighbourhood of the canvas first, so the cost of a shape depends on what can be seen of it.

mod dash;
mod finite;
mod hit;
mod outline;
mod page;
mod pixels;
mod polyline;
mod rectangle;
mod stroke;
mod viewport;
mod window;

pub use dash::Dashes;
use gfxc_ir::drawing::kurbo::PathEl;
pub use hit::{Area, Probe};
pub use outline::{Outline, Outliner, Vertex};
pub use page::{INCH, Page};
pub use pixels::{over, pixel_line};
pub use polyline::{Node, Polyline, polylines};
pub use rectangle::{snap_to_pixels, whole_pixels};
pub use viewport::Viewport;
pub use window::Window;

/// The subpaths of a path, each from its move.
pub fn subpaths(path: &[PathEl]) -> impl Iterator<Item = &[PathEl]> + Clone {
    path.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)))
}
