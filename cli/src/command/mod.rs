//! The `gfxc` command.

mod args;
mod batch;
mod check;
mod conditions;
mod emit_ir;
mod explain;
mod interrupt;
mod job;
mod repl;
mod run;
mod screen;
mod stdin;
mod terminal;
mod timings;
mod values;
mod watch;
mod words;

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::compile::with_large_stack;
use crate::failure::{ENVIRONMENT_ERROR, Failure, PROGRAM_ERROR, SUCCESS, Status, cause};
use crate::files::Files;
use crate::languages::FRONTENDS;
use crate::pipeline::Format;
use args::{Cli, Command};
use screen::Stream;
use terminal::Terminal;

/// Does what the process's arguments say.
pub fn main() -> ExitCode {
    let cli = match Cli::try_parse_from(with_implied_run(std::env::args_os().collect())) {
        Ok(cli) => cli,
        Err(error) => {
            // A closed pipe is no reason to complain.
            let _ = error.print();
            return if error.use_stderr() { ENVIRONMENT_ERROR } else { SUCCESS }.into();
        }
    };
    let mut terminal = Terminal::new(cli.messages);
    let result = with_large_stack(|| dispatch(cli, &mut terminal));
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
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "gfxc", &mut script);
            terminal.write(Stream::Out, &script);
            Ok(SUCCESS)
        }
    }
}

/// Makes `gfxc FILE` mean `gfxc run FILE`, but leaves a misspelt command for clap to point out.
/// A bare `gfxc` on a terminal means `gfxc repl`.
fn with_implied_run(mut words: Vec<OsString>) -> Vec<OsString> {
    if words.len() == 1 && std::io::stdin().is_terminal() && Stream::Out.is_terminal() {
        return [words, vec!["repl".into()]].concat();
    }
    let Some(first) = words.get(1).map(|word| word.to_string_lossy()) else { return words };
    let is_command =
        |word: &str| word == "help" || <Command as clap::Subcommand>::has_subcommand(word);
    let is_run = if ["-h", "--help", "-V", "--version"].contains(&&*first) || is_command(&first) {
        false
    } else if first.starts_with('-') {
        !words[1..].iter().any(|word| word.to_str().is_some_and(is_command))
    } else {
        first.contains(['.', '/', '\\']) || Path::new(&words[1]).exists()
    };
    if is_run {
        words.insert(1, "run".into());
    }
    words
}
