//! `gfxc emit-ir`.

use std::fmt::Write;

use gfxc_driver::report::place;
use gfxc_driver::{CommandSink, Console, Output};
use gfxc_ir::drawing::Command;
use gfxc_ir::failure::Failure;
use gfxc_ir::runtime::{Control, Stop};
use gfxc_ir::source::{Sources, Span};

use super::args::EmitIrArgs;
use super::console::JobConsole;
use super::interrupt;
use super::job::Job;
use super::limits::Limits;
use super::status::ExitStatus;
use super::stdio::Stream;

pub(super) fn emit_ir(args: &EmitIrArgs, console: &mut JobConsole) -> Result<ExitStatus, Failure> {
    let (programs, arguments) = args.words.split();
    let [program] = &programs[..] else { return Err(Failure::new("`emit-ir` takes one program")) };
    let input = args.input.selection().input(program)?;
    let options = args.execution.options(&input, &arguments)?;
    let sandbox = args.input.is_sandboxed(&input);
    let mut limits = Limits::start(&args.execution, sandbox)?;
    limits.exit_if_stuck(console.reporter())?;
    let resources = args.input.resources(&input);
    let mut job = Job::read(&input, &resources, limits.timeout)?;
    (job.source.options, job.source.optimize) = (options, args.optimized || args.drawing);
    let Some(program) = job.compile(&limits.control, console)? else { return job.finish(console) };
    if !args.drawing {
        console.write(Stream::Out, program.ir().to_string().as_bytes());
        return job.finish(console);
    }
    let mut listing = Listing {
        console: JobConsole::new(console.messages),
        sources: program.sources(),
        control: &limits.control,
        line: String::new(),
    };
    listing.console.print_to(Stream::Out, true);
    console.print_to(Stream::Error, !sandbox);
    let _running = interrupt::cancel_on_interrupt(&limits.control);
    let environment = job.environment(console, Output::Commands(&mut listing), &limits.control);
    let outcome = program.run(&args.execution.run_options(), environment);
    job.report_run(outcome, args.execution.seed(), console);
    let result = job.finish(console).and_then(|it| interrupt::unless_interrupted(it, &input.name));
    Ok(listing.console.conclude(result))
}

/// Prints each drawing command, with the place in the source that made it.
struct Listing<'a> {
    console: JobConsole<'static>,
    sources: &'a Sources,
    control: &'a Control,
    line: String,
}

impl CommandSink for Listing<'_> {
    fn draw(&mut self, command: Command, span: Span) -> Result<(), Stop> {
        self.line.clear();
        // Writing to memory can't fail.
        let _ = writeln!(self.line, "{command}  ; {}", place(span, self.sources));
        self.console.print(&self.line, self.control)
    }
}
