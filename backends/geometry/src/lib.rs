//! The geometry that the raster and SVG backends share, so that their pictures agree.
//!
//! Programs draw with any numbers at all. Everything here works in `f64` and cuts a shape down to
//! the neighbourhood of the canvas first, so the cost of a shape depends on what can be seen of it.

mod crossings;
mod dash;
mod finite;
mod outline;
mod pixels;
mod rectangle;
mod stroke;
mod text;
mod viewport;
mod window;

pub use crossings::may_cross;
pub use dash::Dashes;
pub use finite::is_finite;
pub use outline::{Outline, Outliner, Polygons, Vertex};
pub use pixels::{over, pixel_line};
pub use rectangle::whole_pixels;
pub use text::{glyphs, has_glyph};
pub use viewport::Viewport;
pub use window::{Window, control_box};
