//! Commands that travel to the render thread together.

use gfxc_ir::drawing::{Command, Weigher};

/// Enough bytes of commands to share between threads, and few enough to stay in the cache.
const FULL: usize = 1 << 19;
/// The program waits while a heavier batch is painted, so the queue never holds much memory.
const HEAVY: usize = 1 << 23;

#[derive(Default)]
pub(super) struct CommandBatch {
    commands: Vec<Command>,
    bytes: usize,
    weigher: Weigher,
}

impl CommandBatch {
    #[inline]
    pub fn push(&mut self, command: Command) {
        self.bytes += self.weigher.weigh(&command);
        self.commands.push(command);
    }

    pub fn is_empty(&self) -> bool {
        self.commands.is_empty()
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.bytes >= FULL
    }

    pub fn is_too_heavy_to_queue(&self) -> bool {
        self.bytes >= HEAVY
    }

    pub fn clear(&mut self) {
        self.bytes = 0;
        self.commands.clear();
        self.weigher.clear();
    }

    /// Gives the commands, and starts again in the memory of `spare`.
    pub fn take(&mut self, spare: Vec<Command>) -> Vec<Command> {
        let commands = std::mem::replace(&mut self.commands, spare);
        self.clear();
        commands
    }
}
