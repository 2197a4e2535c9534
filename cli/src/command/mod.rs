//! The `gfxc` command.

mod args;
mod batch;
mod check;
mod color;
mod completions;
mod console;
mod emit_ir;
mod explain;
mod help;
mod implied;
mod interrupt;
mod job;
mod limits;
mod output_args;
mod print_args;
mod repl;
mod run;
mod seeds;
mod status;
mod stdin;
mod stdio;
mod summary;
mod timings;
mod values;
mod watch;
mod words;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};
use gfxc_driver::Format;
use gfxc_driver::languages::FRONTENDS;
use gfxc_driver::stack::{STACK_BYTES, try_with_large_stack};
use gfxc_ir::failure::{Failure, FailureKind, describe};

use crate::resources::FileResources;
use args::{Cli, Command};
use console::JobConsole;
use status::{ENVIRONMENT_ERROR, ExitStatus, SUCCESS};
use stdio::Stream;

/// Does what the process's arguments say.
pub fn main() -> ExitCode {
    // There a large stack for the main thread would be committed memory, not just reserved.
    if cfg!(windows)
        && let Ok(thread) = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run_command)
    {
        return thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    }
    run_command()
}

fn run_command() -> ExitCode {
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
    let mut console = JobConsole::new(cli.messages);
    let result = try_with_large_stack(|| dispatch(cli, &mut console));
    console.conclude(result).into()
}

fn dispatch(cli: Cli, console: &mut JobConsole) -> Result<ExitStatus, Failure> {
    match cli.command {
        Command::Run(args) => run::run(&args, None, cli.messages),
        Command::EmitSvg(args) => run::run(&args, Some(Format::Svg), cli.messages),
        Command::Check(args) => Ok(check::check(&args, cli.messages)),
        Command::EmitIr(args) => emit_ir::emit_ir(&args, console),
        Command::Watch(args) => watch::watch(&args, console),
        Command::Lsp { stdio: _, client_process_id } => {
            gfxc_lsp::serve(FRONTENDS, || Box::<FileResources>::default(), client_process_id)
                .map(|()| SUCCESS)
                .map_err(|error| Failure::new(describe(&error)).with_kind(FailureKind::Program))
        }
        Command::Repl(args) => Ok(repl::repl(&args, cli.messages)),
        Command::Explain(args) => {
            console.write(Stream::Out, explain::explain(args.code.as_deref())?.as_bytes());
            Ok(SUCCESS)
        }
        Command::Completions { shell } => {
            console.write(Stream::Out, &completions::script(shell));
            Ok(SUCCESS)
        }
    }
}
