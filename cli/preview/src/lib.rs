//! The parts of `gfxc watch`: a file watcher, and the page that shows what came of each save.
//!
//! A run reports to the [`PreviewState`] and copies its pictures to a [`FrameStore`]; the server
//! answers from those. When the page asks for another format, or for the source of a pixel, the driver
//! replays the [`RecordedRun`].

mod frames;
mod http;
mod input_log;
mod page;
mod routes;
mod state;
mod tee;
mod watcher;

pub use frames::{FrameStore, RecordedRun};
pub use http::{Reply, Server};
pub use input_log::InputLog;
pub use routes::Routes;
pub use state::{PreviewState, RunReport};
pub use tee::{TeeConsole, TeeSink};
pub use watcher::FileWatcher;
