//! The operating system, as the driver's platform and for the command's own needs.

pub(crate) mod atomic;
pub(crate) mod ffmpeg;
pub(crate) mod paths;
pub(crate) mod watchdog;

use std::io;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use gfxc_codecs::EncodeError;
use gfxc_driver::{Platform, Spool, VideoEncoder};
use gfxc_ir::failure::{Failure, describe};
use tempfile::SpooledTempFile;

/// A larger file that isn't finished waits in an anonymous temporary file.
pub(crate) const MOST_SPOOLED_BYTES: usize = 8 << 20;

/// The platform of the command and the library.
pub(crate) struct System;

impl Platform for System {
    fn now(&self) -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed()
    }

    /// It is short enough to type again.
    fn fresh_seed(&self) -> u64 {
        getrandom::u32().unwrap_or_else(|_| std::process::id()).into()
    }

    fn spool(&self) -> Box<dyn Spool> {
        Box::new(SpooledTempFile::new(MOST_SPOOLED_BYTES))
    }

    fn spool_failure(&self, error: &io::Error) -> Failure {
        let folder = std::env::temp_dir();
        Failure::new(format!("can't write in {}: {}", folder.display(), describe(error)))
            .with_help("`TMPDIR` chooses the folder for temporary files")
    }

    fn start_video(
        &self,
        size: (u32, u32),
        fps: f64,
    ) -> Result<Box<dyn VideoEncoder>, EncodeError> {
        Ok(Box::new(ffmpeg::Ffmpeg::start(size, fps)?))
    }
}
