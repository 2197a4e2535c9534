//! The command line's grammar. The doc comments here are the text of `--help`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ColorChoice, Parser, Subcommand, ValueHint};
use gfxc_driver::Engine;
use gfxc_driver::Format;
use gfxc_driver::report::ReportFormat;
use gfxc_frontend::Frontend;
use gfxc_ir::drawing::Color;

use super::help::GlobalsLast;
use super::print_args::{self, PrintArgs, Seeds};
use super::{color, help, values};

/// Draws pictures from programs in g2D, Papyrus, SVG-GER and GBC.
#[derive(Parser)]
#[command(name = "gfxc", bin_name = "gfxc", version, after_help = help::GFXC, max_term_width = 100)]
#[command(
    args_override_self = true,
    override_usage = "gfxc COMMAND [OPTIONS] ...\n       gfxc [OPTIONS] FILE... [ARG]..."
)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub messages: MessageArgs,
}

// Building every command's options would be a tenth of a small run.
#[derive(Subcommand)]
#[command(defer = true)]
pub(super) enum Command {
    /// Run programs and write their pictures (`gfxc FILE` is the same)
    #[command(after_help = help::RUN, override_usage = "gfxc run [OPTIONS] FILE... [--] [ARG]...")]
    Run(RunArgs),
    /// Run programs and write their pictures as SVG
    #[command(after_help = help::EMIT_SVG, override_usage = "gfxc emit-svg [OPTIONS] FILE... [--] [ARG]...")]
    EmitSvg(RunArgs),
    /// Report errors and warnings without running anything
    #[command(after_help = help::CHECK)]
    Check(CheckArgs),
    /// Print a program's IR, or the drawing IR of a run
    #[command(after_help = help::EMIT_IR, override_usage = "gfxc emit-ir [OPTIONS] FILE [--] [ARG]...")]
    EmitIr(EmitIrArgs),
    /// Run a program on every save, with a live page in the browser
    #[command(after_help = help::WATCH, override_usage = "gfxc watch [OPTIONS] FILE [--] [ARG]...")]
    Watch(WatchArgs),
    /// Serve an editor over the Language Server Protocol
    Lsp {
        /// Some editors pass this; there is no other transport
        #[arg(long, hide = true)]
        stdio: bool,
        /// Exit when the editor's process, which has this id, has gone
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process_id: Option<u32>,
    },
    /// Type g2D a line at a time (a bare `gfxc` is the same)
    Repl(ReplArgs),
    /// Explain an error or a warning, or list them all
    Explain(ExplainArgs),
    /// Print a completion script for a shell
    #[command(after_help = help::COMPLETIONS)]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(super) struct ExplainArgs {
    /// A code such as E0105
    pub code: Option<String>,
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Messages", next_display_order = 100)]
pub(super) struct MessageArgs {
    /// How errors and warnings are written
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    pub diagnostic_format: ReportFormat,
    /// Fail if there is a warning
    #[arg(long, global = true)]
    pub deny_warnings: bool,
    /// Say nothing about a run but its errors
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// When to use colour; `auto` honours NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
    /// Show where the time went
    #[arg(long, global = true)]
    pub timings: bool,
}

#[derive(Args)]
#[command(mut_args(print_args::allow_several_seeds))]
#[command(globals_last())]
pub(super) struct RunArgs {
    #[command(flatten)]
    pub words: Words,
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub execution: ExecutionArgs,
}

#[derive(Args)]
#[command(globals_last())]
pub(super) struct CheckArgs {
    /// Programs, folders of them, URLs, or `-` for standard input
    #[arg(required = true, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<OsString>,
    /// Warn of each use of what the language's original interpreter lacks
    #[arg(long)]
    pub portable: bool,
    #[command(flatten)]
    pub input: InputArgs,
}

#[derive(Args)]
#[command(globals_last())]
pub(super) struct EmitIrArgs {
    #[command(flatten)]
    pub words: Words,
    /// Run the program and print its drawing commands
    #[arg(long)]
    pub drawing: bool,
    /// Print the program as the optimiser leaves it
    #[arg(long, conflicts_with = "drawing")]
    pub optimized: bool,
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub execution: ExecutionArgs,
}

#[derive(Args)]
#[command(mut_args(|arg| match arg.get_id().as_str() {
    "before_dashes" => arg.help("The program's file; then its arguments"),
    "stdin_name" => arg.hide(true),
    _ => arg,
}))]
#[command(globals_last())]
pub(super) struct WatchArgs {
    /// The page's port on 127.0.0.1, or 0 for any [default: the first free one from 4392]
    #[arg(long, value_name = "N")]
    pub port: Option<u16>,
    /// Open the page in the browser
    #[arg(long)]
    pub open: bool,
    /// Serve no page; only write the pictures
    #[arg(long, conflicts_with = "open")]
    pub no_serve: bool,
    #[command(flatten)]
    pub run: RunArgs,
}

#[derive(Args)]
#[command(globals_last())]
pub(super) struct ReplArgs {
    /// The folder that pictures go to
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub directory: Option<PathBuf>,
    #[command(flatten)]
    pub execution: ExecutionArgs,
}

#[derive(Args)]
pub(super) struct Words {
    /// A program, a folder, a URL, or `-` for standard input; then more programs, or arguments
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath, allow_negative_numbers = true)]
    #[arg(required_unless_present = "after_dashes")]
    pub before_dashes: Vec<OsString>,
    /// Arguments, whatever they look like: g2D's `args()`, or SVG-GER's width and height
    #[arg(last = true, value_name = "ARG")]
    pub after_dashes: Vec<OsString>,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub(super) struct InputArgs {
    /// The language, whatever the extension says
    #[arg(long, value_parser = values::language(), ignore_case = true)]
    pub lang: Option<&'static dyn Frontend>,
    /// The name of standard input, for its language, messages and imports
    #[arg(long, value_name = "PATH")]
    pub stdin_name: Option<PathBuf>,
    /// For other people's programs: read only under a program's folder, write only under -d
    #[arg(long)]
    pub sandbox: bool,
    /// How many threads to use [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub jobs: Option<u16>,
}

#[derive(Args)]
#[command(next_help_heading = "Pictures")]
pub(super) struct OutputArgs {
    /// Where pictures go, or `-` for standard output. These words in braces are filled in: n (the
    /// picture's number from 1), 0n (from 0001), i (from 0), stem (the program's name), folder (its
    /// folder's name) and seed
    #[arg(short, long, value_name = "PATH", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// The folder that relative names start from
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub directory: Option<PathBuf>,
    /// The format. In an animated one, each picture is a frame; in PDF, a page
    #[arg(short, long, value_parser = values::format(), ignore_case = true)]
    pub format: Option<Format>,
    /// Draw at this many times the size
    #[arg(long, value_name = "X", default_value = "1", value_parser = values::positive)]
    pub scale: f64,
    /// A CSS colour under the picture [default: none, or white for JPEG and MP4]
    #[arg(long, value_name = "COLOR", value_parser = color::parse)]
    pub background: Option<Color>,
    /// JPEG's quality, from 1 to 100
    #[arg(long, value_name = "N", default_value = "90", value_parser = clap::value_parser!(u8).range(1..=100))]
    pub quality: u8,
    /// An animation's frames a second
    #[arg(long, value_name = "N", default_value = "25", value_parser = values::positive)]
    pub fps: f64,
    /// Make an animation of the picture being drawn
    #[arg(long, value_name = "SECONDS", value_parser = values::positive)]
    pub reveal: Option<f64>,
    /// How many times a GIF or an APNG plays, or 0 for ever
    #[arg(long = "loop", value_name = "N", default_value = "0", value_parser = print_args::plays)]
    #[arg(allow_negative_numbers = true)]
    pub plays: u16,
    #[command(flatten)]
    pub print: PrintArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Running")]
pub(super) struct ExecutionArgs {
    /// The starting size of the canvas; Papyrus sets its own
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    pub size: Option<(u32, u32)>,
    /// The random seed [default: a fresh one, which is reported]
    #[arg(long, value_name = "N", value_parser = Seeds::parse_one)]
    pub seed: Option<Seeds>,
    /// Give a value to one of the program's `param`s; repeat it for more
    #[arg(long, value_name = "NAME=VALUE", value_parser = values::setting)]
    pub set: Vec<(String, String)>,
    /// What runs the program; the results are the same
    #[arg(long, default_value = "auto")]
    pub engine: Engine,
    /// The time limit of each program [default: none, or 60 under --sandbox]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub timeout: Option<Duration>,
    /// The memory limit of each program, such as 512M or 2G; a bare number is in MiB
    #[arg(long, value_name = "SIZE", default_value = "4G", value_parser = values::bytes)]
    pub max_memory: usize,
}
