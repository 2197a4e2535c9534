//! Runs a project, and tells the page of each thing as it happens: the run may never end.

use std::time::Duration;

use gfxc_driver::inspect::ParameterInfo;
use gfxc_driver::{
    Compilation, Console, Ending, Environment, MemorySink, Output, Predictions, compile,
};
use gfxc_ir::failure::Failure;
use gfxc_ir::parameter::Parameter;
use gfxc_ir::runtime::{Control, Stop};
use serde::Serialize;
use serde_json::{Value, json};

use crate::project::{MEMORY_LIMIT, Project};
use crate::{Worker, problem};

/// An endless animation is stopped after this many frames, or bytes of them.
const MOST_FRAMES: usize = 10_000;
const MOST_FRAME_BYTES: usize = 256 << 20;
/// How often the worker gets a turn during a run, to pass on the printing that it has pooled.
const TICK: Duration = Duration::from_millis(100);

/// How a run ended.
#[derive(Default, Serialize)]
pub struct RunReport {
    is_good: bool,
    is_seed_used: bool,
    /// Whether it had more frames than are kept.
    is_cut_short: bool,
    /// Those of the run itself. The compiler's have been sent already.
    problems: Vec<Value>,
}

pub fn run(project: &Project, time_limit: Duration, worker: &'static dyn Worker) -> RunReport {
    compile_and_run(project, worker.now() + time_limit, worker).unwrap_or_else(|failure| {
        RunReport { problems: vec![problem::from_failure(&failure)], ..RunReport::default() }
    })
}

fn compile_and_run(
    project: &Project,
    deadline: Duration,
    worker: &'static dyn Worker,
) -> Result<RunReport, Failure> {
    let (options, resources) = (project.run_options()?, &project.resources());
    let control = Control::new(MEMORY_LIMIT);
    let source = project.program()?;
    let Compilation { mut checked, program } = compile(&source, resources, worker, &control)?;
    let predictions = match program {
        Some(_) => Predictions::take_from(&mut checked.diagnostics, source.language),
        None => Predictions::default(),
    };
    let files: Value = checked.sources.iter().map(|(_, file)| file.name()).collect();
    let problems = problem::from_diagnostics(&checked.diagnostics, &checked.sources);
    worker.send(&json!({ "kind": "compiled", "problems": problems, "files": files }), &[]);
    let Some(program) = program else { return Ok(RunReport::default()) };

    let console = &mut PageConsole {
        worker,
        input: project.input.lines(),
        deadline,
        last_tick: worker.now(),
    };
    let output = Output::Pictures(&mut page_sink(worker, &control));
    let environment = Environment { resources, console, output, platform: worker, control };
    let mut outcome = program.run(&options, environment);
    predictions.add_to(&mut outcome);

    let (is_good, is_cut_short) = (outcome.result.is_ok(), outcome.result == Ok(Ending::Cancelled));
    let (error, mut diagnostics) = (outcome.result.err().unwrap_or_default(), outcome.warnings);
    diagnostics.extend(error.diagnostic.map(|error| *error));
    let mut problems = problem::from_diagnostics(&diagnostics, program.sources());
    problems.extend(error.failure.as_deref().map(problem::from_failure));
    Ok(RunReport { is_good, is_seed_used: outcome.seed.is_some(), is_cut_short, problems })
}

fn page_sink(worker: &'static dyn Worker, control: &Control) -> MemorySink {
    let (mut frames, mut bytes) = (0, 0);
    MemorySink::streaming(control, move |picture| {
        if frames == MOST_FRAMES || bytes > MOST_FRAME_BYTES {
            return Err(Stop::Cancelled);
        }
        (frames, bytes) = (frames + 1, bytes + picture.bytes.len());
        worker.send(&json!({ "kind": "picture" }), &picture.bytes);
        Ok(())
    })
}

struct PageConsole<'a> {
    worker: &'static dyn Worker,
    input: std::str::Lines<'a>,
    deadline: Duration,
    last_tick: Duration,
}

impl Console for PageConsole<'_> {
    fn print(&mut self, text: &str, _control: &Control) -> Result<(), Stop> {
        self.worker.send(&json!({ "kind": "printed", "text": text }), &[]);
        Ok(())
    }

    fn read_line(&mut self, _control: &Control) -> Result<Option<String>, Stop> {
        Ok(self.input.next().map(String::from))
    }

    fn note_parameter(&mut self, parameter: &Parameter) {
        let parameter = ParameterInfo::from(parameter);
        self.worker.send(&json!({ "kind": "parameter", "parameter": parameter }), &[]);
    }

    fn tick(&mut self, control: &Control) {
        let now = self.worker.now();
        if now > self.deadline {
            control.time_out();
        } else if now > self.last_tick + TICK {
            self.last_tick = now;
            self.worker.send(&json!({ "kind": "tick" }), &[]);
        }
    }
}
