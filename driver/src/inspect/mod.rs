//! What a viewer asks about a picture after the run: its shapes, and the source that drew them.
//!
//! A run records no shapes, since most are never asked about. A [`Replay`] runs the program again.

mod export;
mod outline;
mod parameter;
mod pick;
mod quote;
mod replay;

pub use outline::outlines;
pub use parameter::ParameterInfo;
pub use pick::{Hit, pick};
pub use replay::{Drawing, Replay, explain};
