//! Commands that travel to the render thread together.

use gfxc_ir::drawing::Command;

/// Enough bytes of commands to share between threads, and few enough to stay in the cache.
const FULL: usize = 1 << 19;
/// The program waits while a heavier batch is painted, so the queue never holds much memory.
const HEAVY: usize = 1 << 23;

#[derive(Default)]
pub(super) struct CommandBatch {
    commands: Vec<Command>,
    bytes: usize,
    /// The addresses of the images among them, each of which counts once.
    images: Vec<usize>,
}

impl CommandBatch {
    #[inline]
    pub fn push(&mut self, command: Command) {
        self.bytes += weight(&command);
        if let Command::Image { image, .. } = &command
            && let address = std::sync::Arc::as_ptr(image).addr()
            && !self.images.contains(&address)
        {
            self.images.push(address);
            self.bytes += image.bytes();
        }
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
        self.images.clear();
    }

    /// Gives the commands, and starts again in the memory of `spare`.
    pub fn take(&mut self, spare: Vec<Command>) -> Vec<Command> {
        let commands = std::mem::replace(&mut self.commands, spare);
        self.clear();
        commands
    }
}

/// The memory that a command holds, apart from a loaded image, which it only shares.
#[inline]
pub(super) fn weight(command: &Command) -> usize {
    size_of::<Command>()
        + match command {
            Command::Fill { path, .. } => size_of_val(path.elements()),
            Command::Stroke { path, dashes, .. } => {
                size_of_val(path.elements()) + dashes.as_deref().map_or(0, size_of_val)
            }
            Command::Text { text, .. } => text.len(),
            Command::Bitmap { image, .. } => size_of_val(&**image) + image.bytes(),
            _ => 0,
        }
}
