//! Timing commands beside each other.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use tempfile::TempDir;

/// The fastest of this many runs counts.
const RUNS: usize = 5;

/// One side of a comparison, and what its runs gave.
pub struct Contender {
    command: Command,
    folder: TempDir,
    pub seconds: f64,
    pub printed: Vec<u8>,
}

/// Runs them in turn, so that a change in the machine's speed touches all alike.
pub fn race(contenders: &mut [Contender]) {
    for _ in 0..RUNS {
        contenders.iter_mut().for_each(Contender::run);
    }
}

impl Contender {
    pub fn new(mut command: Command) -> Self {
        let folder = tempfile::tempdir().unwrap();
        command.current_dir(&folder);
        Self { command, folder, seconds: f64::INFINITY, printed: Vec::new() }
    }

    /// Where its last run wrote its files.
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    fn run(&mut self) {
        fs::remove_dir_all(&self.folder).and_then(|()| fs::create_dir(&self.folder)).unwrap();
        let start = Instant::now();
        let output = self.command.output().unwrap();
        self.seconds = self.seconds.min(start.elapsed().as_secs_f64());
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        self.printed = output.stdout;
    }
}
