//! The driver of gfxc: compile, run, render and report. The command, the preview and the library
//! all go through it.
//!
//! It has no files, clock, terminal or network of its own. What a program reads comes from
//! [`Resources`], and all else from an [`Environment`].
//!
//! ```
//! use gfxc_driver::*;
//!
//! let source = Source::new("dot.g2d", "size(64) circle(32, 32, 20) fill() print(width())")?;
//! let (platform, control) = (&Headless, gfxc_ir::runtime::Control::default());
//! let program = compile(&source, &NoFiles, platform, &control)?.program.unwrap();
//!
//! let (mut console, mut pictures) = (MemoryConsole::new("", &control), MemorySink::new(&control));
//! let output = Output::Pictures(&mut pictures);
//! let environment =
//!     Environment { resources: &NoFiles, console: &mut console, output, platform, control };
//! assert_eq!(program.run(&RunOptions::default(), environment).result, Ok(Ending::Finished));
//! assert_eq!((&*console.printed, pictures.take()[0].format), ("64", Format::Png));
//! # Ok::<(), gfxc_ir::failure::Failure>(())
//! ```

mod arguments;
pub mod codes;
mod compile;
mod engine;
pub mod inspect;
pub mod languages;
pub mod output;
mod paper;
mod pipeline;
mod platform;
pub mod report;
mod resources;
mod run;
mod seeds;
mod sheet;
pub mod stack;
pub mod text;
mod timings;

pub use arguments::{parse_arguments, parse_size};
pub use compile::{Checked, Compilation, Program, Source, check, compile};
pub use engine::Engine;
pub use gfxc_plot::LayerLengths;
pub use output::{Format, MemorySink, Picture, PictureSink};
pub use paper::{Paper, SizeError, parse_length};
pub use pipeline::RenderSettings;
pub use platform::{Headless, Platform, Spool, VideoEncoder};
pub use resources::{MemoryResources, NoFiles, ReadError, Resources};
pub use run::{
    CommandSink, Console, Ending, Environment, MemoryConsole, Outcome, Output, Predictions,
    RunError, RunOptions, Session,
};
pub use seeds::parse_seeds;
pub use sheet::Sheet;
pub use timings::Timings;
