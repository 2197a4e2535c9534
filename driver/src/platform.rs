//! What the driver needs of the system that it runs on.

use std::io::{self, Cursor, Read, Seek, Write};
use std::time::Duration;

use gfxc_codecs::EncodeError;
use gfxc_ir::drawing::Image;
use gfxc_ir::failure::{Failure, describe};

/// The services that any of a run's threads may call on.
pub trait Platform: Sync {
    /// The time since some fixed moment. It never goes back.
    fn now(&self) -> Duration;

    /// The seed of a run that was given none.
    fn fresh_seed(&self) -> u64;

    /// Room for a file that is being made.
    fn spool(&self) -> Box<dyn Spool> {
        Box::new(Cursor::new(Vec::new()))
    }

    /// What an error of a [`Spool`] means to the user.
    fn spool_failure(&self, error: &io::Error) -> Failure {
        Failure::new(describe(error))
    }

    /// Starts an H.264 video with even sides.
    fn start_video(
        &self,
        _size: (u32, u32),
        _fps: f64,
    ) -> Result<Box<dyn VideoEncoder>, EncodeError> {
        Err(EncodeError::Failed("there is no video encoder here".into()))
    }
}

/// Temporary storage, which goes when it is dropped.
pub trait Spool: Read + Write + Seek + Send {}

impl<T: Read + Write + Seek + Send> Spool for T {}

/// A video that is being made.
pub trait VideoEncoder: Send {
    /// Adds an opaque frame.
    fn write(&mut self, frame: &Image) -> Result<(), EncodeError>;

    /// The bytes of the MP4 file.
    fn finish(self: Box<Self>) -> Result<Box<dyn Read>, EncodeError>;
}

/// A platform with nothing but memory: its clock stands still, and its only seed is 0.
#[derive(Clone, Copy, Debug)]
pub struct Headless;

impl Platform for Headless {
    fn now(&self) -> Duration {
        Duration::ZERO
    }

    fn fresh_seed(&self) -> u64 {
        0
    }
}
