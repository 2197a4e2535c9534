//! Stacks that are large enough for any program.

use gfxc_ir::failure::Failure;

/// Parsers and checkers recurse as deep as the nesting limit allows. Only what they touch of this
/// ever becomes memory.
pub const STACK_BYTES: usize = 256 << 20;

/// Runs `work` on this thread, but on a large stack. Windows commits the whole of a stack that is
/// made so, and only reserves a thread's, so a new thread should ask for [`STACK_BYTES`] itself.
pub fn with_large_stack<T>(work: impl FnOnce() -> T) -> T {
    // WebAssembly's stack is sized when it is linked.
    #[cfg(target_family = "wasm")]
    return work();
    #[cfg(not(target_family = "wasm"))]
    stacker::maybe_grow(STACK_BYTES / 2, STACK_BYTES, work)
}

/// Whether a limit such as `ulimit -v` leaves room for so many more large stacks. Without it
/// [`with_large_stack`] would panic.
pub fn has_room_for_stacks(stacks: usize) -> bool {
    // Memory that is never touched costs nothing.
    let mut reserved = vec![Vec::<u8>::new(); stacks];
    let has_room = reserved.iter_mut().all(|room| room.try_reserve_exact(STACK_BYTES).is_ok());
    std::hint::black_box(reserved);
    has_room
}

/// [`with_large_stack`] for the start of a command, which fails if there is no room.
pub fn try_with_large_stack<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    if !has_room_for_stacks(1) {
        let message = format!("can't reserve {} MiB of address space", STACK_BYTES >> 20);
        return Err(Failure::new(message)
            .with_help("raise `ulimit -v`, and limit a program's memory with `--max-memory`"));
    }
    with_large_stack(work)
}
