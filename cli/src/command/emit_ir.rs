//! `gfxc emit-ir`.

use std::fmt::Write;

use gfxc_ir::drawing::Command;
use gfxc_ir::runtime::{Control, Stop};
use gfxc_ir::source::{Sources, Span};

use super::args::EmitIrArgs;
use super::interrupt;
use super::job::{Job, Limits};
use super::screen::Stream;
use super::terminal::Terminal;
use crate::failure::{Failure, SUCCESS, Status};
use crate::report::place;
use crate::run::{Console, Easel};

pub(super) fn emit_ir(args: &EmitIrArgs, terminal: &mut Terminal) -> Result<Status, Failure> {
    let (programs, arguments) = args.words.split();
    let [program] = &programs[..] else { return Err(Failure::new("`emit-ir` takes one program")) };
    let input = args.input.selection().input(program)?;
    let options = args.execution.options(&input, &arguments)?;
    let sandbox = args.input.is_sandboxed(&input);
    let limits = Limits::start(&args.execution, sandbox, true)?;
    let files = args.input.files(&input);
    let mut job = Job::read(&input, &files, limits.timeout)?;
    let mut executable = match job.compile(&options, terminal)? {
        Ok(executable) => executable,
        Err(status) => return Ok(status),
    };
    let status = if args.drawing {
        let mut listing = Listing {
            terminal: Terminal::new(terminal.messages),
            sources: job.sources().clone(),
            control: limits.control.clone(),
            line: String::new(),
        };
        listing.terminal.print_to(Stream::Out, true);
        terminal.print_to(Stream::Error, !sandbox);
        let execution = (&args.execution, args.execution.seed);
        let status = job.run(executable, &mut listing, execution, &limits.control, terminal);
        listing.terminal.conclude(interrupt::unless_interrupted(status))
    } else {
        if args.optimized {
            gfxc_optimizer::optimize(&mut executable.program);
        }
        terminal.write(Stream::Out, executable.program.to_string().as_bytes());
        SUCCESS
    };
    job.report_timings(terminal);
    Ok(status)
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
