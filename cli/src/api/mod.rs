//! The library's public interface: a thin layer over the driver, whose types may change.

mod diagnostic;
mod options;
mod program;
mod seeds;
mod source;

pub use diagnostic::{Diagnostic, Error, Position, Severity};
pub use options::RunOptions;
pub use program::{Output, Program};
pub use source::Source;
