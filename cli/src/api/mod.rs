//! The library's public interface. No type of an inner crate appears in it.

mod diagnostic;
mod options;
mod program;
mod source;

pub use diagnostic::{Diagnostic, Error, Position, Severity};
pub use options::RunOptions;
pub use program::{Output, Program};
pub use source::Source;
