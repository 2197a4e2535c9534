//! The `gfxc` command.

mod args;
mod batch;
mod check;
mod completions;
mod conditions;
mod emit_ir;
mod explain;
mod help;
mod implied;
mod interrupt;
mod job;
mod output_args;
mod repl;
mod run;
mod screen;
mod stdin;
mod terminal;
mod timings;
mod values;
mod watch;
mod words;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use crate::failure::{ENVIRONMENT_ERROR, Failure, PROGRAM_ERROR, SUCCESS, Status, cause};
use crate::files::Files;
use crate::languages::FRONTENDS;
use crate::pipeline::Format;
use crate::stack::try_with_large_stack;
use args::{Cli, Command};
use screen::Stream;
use terminal::Terminal;

/// Does what the process's arguments say.
pub fn main() -> ExitCode {
    let words = implied::with_command(std::env::args_os().collect());
    let matches = Cli::command().color(implied::color(&words)).try_get_matches_from(words);
    let cli = match matches.and_then(|matches| Cli::from_arg_matches(&matches)) {
        Ok(cli) => cli,
        Err(error) => {
            // A closed pipe is no reason to complain.
            let _ = error.print();
            return if error.use_stderr() { ENVIRONMENT_ERROR } else { SUCCESS }.into();
        }
    };
    let mut terminal = Terminal::new(cli.messages);
    let result = try_with_large_stack(|| dispatch(cli, &mut terminal));
    terminal.conclude(result).into()
}

fn dispatch(cli: Cli, terminal: &mut Terminal) -> Result<Status, Failure> {
    match cli.command {
        Command::Run(args) => run::run(&args, None, cli.messages),
        Command::EmitSvg(args) => run::run(&args, Some(Format::Svg), cli.messages),
        Command::Check(args) => Ok(check::check(&args, cli.messages)),
        Command::EmitIr(args) => emit_ir::emit_ir(&args, terminal),
        Command::Watch(args) => watch::watch(&args, terminal),
        Command::Lsp { stdio: _ } => gfxc_lsp::serve(FRONTENDS, &Files::default())
            .map(|()| SUCCESS)
            .map_err(|error| Failure::new(cause(&error)).with_status(PROGRAM_ERROR)),
        Command::Repl(args) => Ok(repl::repl(&args, cli.messages)),
        Command::Explain { code } => {
            terminal.write(Stream::Out, explain::explain(code.as_deref())?.as_bytes());
            Ok(SUCCESS)
        }
        Command::Completions { shell } => {
            terminal.write(Stream::Out, &completions::script(shell));
            Ok(SUCCESS)
        }
    }
}
