//! A compiler for four small graphics languages: g2D, Papyrus, SVG-GER and GBC.
//!
//! This is the library behind the `gfxc` command. It compiles a string and runs it, and gives back
//! the pictures and the printed text in memory.
//!
//! # A picture
//!
//! The extension of a [`Source`]'s name picks its language.
//!
//! ```
//! use gfxc::{Format, RunOptions, Source};
//!
//! let source = Source::new("dot.g2d", "size(64) circle(32, 32, 20) fill() print(width())");
//! let output = source.compile()?.run(&RunOptions::new()).into_result()?;
//! assert_eq!(output.printed, "64");
//! assert!(output.pictures[0].bytes.starts_with(b"\x89PNG"));
//!
//! let output = source.compile()?.run(&RunOptions::new().format(Format::Svg)).into_result()?;
//! assert!(String::from_utf8_lossy(&output.pictures[0].bytes).contains("<svg"));
//! # Ok::<(), gfxc::Error>(())
//! ```
//!
//! # Diagnostics
//!
//! One compilation finds every independent error. Printing an [`Error`] or a [`Diagnostic`] gives
//! the report that the command would show.
//!
//! ```
//! let error = gfxc::Source::new("typo.g2d", "size(64)\ncirlce(32, 32, 20)").compile().unwrap_err();
//! let typo = &error.diagnostics()[0];
//! assert_eq!((typo.code(), typo.start().line, typo.start().column), ("E0105", 2, 1));
//! assert!(error.to_string().contains("did you mean `circle`?"));
//! ```
//!
//! # Seeds
//!
//! A run tells which seed it used, and one seed always gives the same result. The clones of a
//! [`Program`] share its code, so it is compiled once for any number of runs and threads.
//!
//! ```
//! use gfxc::{RunOptions, Source};
//!
//! let dice = Source::new("dice.g2d", "print(randi(1000000))").compile()?;
//! let first = dice.clone().run(&RunOptions::new());
//! let again = dice.run(&RunOptions::new().seed(first.seed.unwrap()));
//! assert_eq!(first.printed, again.printed);
//! # Ok::<(), gfxc::Error>(())
//! ```
//!
//! # Files from memory, and pictures as they come
//!
//! ```
//! use std::ops::ControlFlow;
//! use gfxc::{RunOptions, Source};
//!
//! let text = r#"import "sizes";
//!     def main() { while (true) { create_canvas(sizes.side(), 1); save_canvas(); } }"#;
//! let source = Source::new("a.pprs", text).file("sizes.pprs", "pub def side(): int { return 7; }");
//! let mut pictures = Vec::new();
//! source.compile()?.stream(&RunOptions::new(), |picture| {
//!     pictures.push(picture);
//!     if pictures.len() < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
//! }).into_result()?;
//! assert_eq!(pictures.len(), 3);
//! # Ok::<(), gfxc::Error>(())
//! ```
//!
//! # Other people's programs
//!
//! A program never writes a file, and reads only what [`Source::file`] and [`Source::folder`] give.
//! Limit its time and memory too. What it gave before it was stopped is kept.
//!
//! ```
//! use std::time::Duration;
//! use gfxc::{RunOptions, Source};
//!
//! let limits = RunOptions::new().timeout(Duration::from_millis(500)).max_memory(64 << 20);
//! let source = Source::new("spin.g2d", "print(1) while (true) { }");
//! let output = source.compile_within(&limits)?.run(&limits);
//! assert_eq!(output.printed, "1");
//! assert_eq!(output.error.unwrap().diagnostics()[0].message(), "the time limit was reached");
//! # Ok::<(), gfxc::Error>(())
//! ```

mod api;
mod codes;
mod command;
mod input;
mod output;
mod resources;
mod system;

pub use api::{Diagnostic, Error, Output, Position, Program, RunOptions, Severity, Source};
pub use gfxc_driver::{Engine, Format, LayerLengths, Paper, Picture, SizeError};
pub use gfxc_ir::parameter::{Parameter, ParameterValue};

/// For the binary and its tests. Anything here may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use gfxc_driver::languages::FRONTENDS;

    pub use crate::codes::catalogs;
    pub use crate::command::main;
}
