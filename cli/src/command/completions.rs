//! `gfxc completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use super::args::Cli;
use super::explain;

/// The script for a shell. It offers more than the grammar says: the options of an implied `run`,
/// and the codes that can be explained.
pub(super) fn script(shell: Shell) -> Vec<u8> {
    let gfxc = Cli::command();
    let of_run = gfxc.find_subcommand("run").into_iter().flat_map(clap::Command::get_arguments);
    let options: Vec<_> = of_run.filter(|arg| !arg.is_positional()).cloned().collect();
    let mut gfxc = gfxc.args(options).mut_subcommand("explain", |command| {
        command.mut_arg("code", |code| code.value_parser(explain::codes()))
    });
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut gfxc, "gfxc", &mut script);
    script
}
