//! `gfxc emit-ir`.

use std::fmt::Write;

use gfxc_ir::drawing::Command;
use gfxc_ir::runtime::{Control, Stop};
use gfxc_ir::source::{Sources, Span};

use super::args::EmitIrArgs;
use super::conditions::Conditions;
use super::interrupt;
use super::job::Job;
use super::screen::Stream;
use super::terminal::Terminal;
use crate::failure::{Failure, Status};
use crate::report::place;
use crate::run::{Console, Easel};

pub(super) fn emit_ir(args: &EmitIrArgs, terminal: &mut Terminal) -> Result<Status, Failure> {
    let (programs, arguments) = args.words.split();
    let [program] = &programs[..] else { return Err(Failure::new("`emit-ir` takes one program")) };
    let input = args.input.selection().input(program)?;
    let options = args.execution.options(&input, &arguments)?;
    let sandbox = args.input.is_sandboxed(&input);
    let mut conditions = Conditions::start(&args.execution, sandbox)?;
    conditions.exit_if_stuck(terminal.reporter())?;
    let files = args.input.files(&input);
    let mut job = Job::read(&input, &files, conditions.timeout)?;
    let Some(mut executable) = job.compile(&options, terminal)? else {
        return Ok(job.finish(terminal));
    };
    if args.drawing {
        let mut listing = Listing {
            terminal: Terminal::new(terminal.messages),
            sources: job.sources().clone(),
            control: conditions.control.clone(),
            line: String::new(),
        };
        listing.terminal.print_to(Stream::Out, true);
        terminal.print_to(Stream::Error, !sandbox);
        job.run(executable, &mut listing, &conditions, terminal);
        let result = interrupt::unless_interrupted(job.finish(terminal), &input.name);
        Ok(listing.terminal.conclude(result))
    } else {
        if args.optimized {
            gfxc_optimizer::optimize(&mut executable.program);
        }
        terminal.write(Stream::Out, executable.program.to_string().as_bytes());
        Ok(job.finish(terminal))
    }
}

/// Prints each drawing command, with the place in the source that made it.
struct Listing {
    terminal: Terminal<'static>,
    sources: Sources,
    control: Control,
    line: String,
}

impl Easel for Listing {
    fn draw(&mut self, command: Command, span: Span) -> Result<(), Stop> {
        self.line.clear();
        // Writing to memory can't fail.
        let _ = writeln!(self.line, "{command}  ; {}", place(span, &self.sources));
        self.terminal.print(&self.line, &self.control)
    }
}
