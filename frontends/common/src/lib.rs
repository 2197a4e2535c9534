//! What every gfxc frontend implements, and the parts that they share.
//!
//! A language is one implementation of [`Frontend`]. The driver and the language server know
//! languages only through it.

pub mod builtin;
pub mod codes;
pub mod color;
mod countdown;
mod frontend;
pub mod graph;
mod hosts;
pub mod imports;
pub mod index;
pub mod parameters;
pub mod report;
pub mod suggest;
pub mod syntax;
pub mod testing;

pub use countdown::Countdown;
pub use frontend::{
    Analysis, Arguments, Compilation, Executable, Frontend, Loader, NoImports, Notation, Options,
};
