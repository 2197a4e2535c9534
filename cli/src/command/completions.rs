//! `gfxc completions`.

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::args::{Cli, ExplainArgs, RunArgs};
use super::explain;

/// The script for a shell. It offers more than the grammar says: the options of an implied `run`,
/// and the codes that can be explained.
pub(super) fn script(shell: Shell) -> Vec<u8> {
    let run = RunArgs::augment_args(clap::Command::new("run"));
    let options = run.get_arguments().filter(|arg| !arg.is_positional());
    let mut gfxc = Cli::command().args(options).mut_subcommand("explain", |command| {
        command.defer(|command| {
            ExplainArgs::augment_args(command)
                .mut_arg("code", |code| code.value_parser(explain::codes()))
        })
    });
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut gfxc, "gfxc", &mut script);
    script
}
