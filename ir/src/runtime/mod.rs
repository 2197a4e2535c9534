//! What a running program is made of, and the one definition of what each operation does.
//!
//! An engine runs a [`Program`](crate::program::Program) on a [`Machine`]. It reaches the
//! language's own operations through a [`Runtime`], and those reach the world through a [`Host`].

mod control;
pub mod dynamic;
mod equality;
mod heap;
mod host;
mod machine;
pub mod noise;
mod parallel;
mod random;
pub mod scalar;
mod stop;
mod value;

pub use control::{Charge, Control, MAX_CALL_DEPTH};
pub use heap::{Elements, Entries, Heap, layout};
pub use host::{Host, Recorder, Runtime};
pub use machine::{Machine, SuspendedMachine, canvas_size};
pub use noise::Noise;
pub use parallel::{LoopMode, LoopReport, Parallelism};
pub use random::Random;
pub use stop::{Fault, Halt, Stop, Unwinding};
pub use value::{Handle, Value};
