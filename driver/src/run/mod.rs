//! One run of a compiled program. This is the only place where a run is put together.

mod console;
mod host;
mod outcome;
mod parameters;
mod predictions;
mod session;

use std::collections::BTreeMap;

use gfxc_ir::drawing::Command;
use gfxc_ir::failure::Failure;
use gfxc_ir::runtime::{Control, Halt, Machine, Stop};
use gfxc_ir::source::Span;

use crate::output::{Format, FormatChoice, PictureSink};
use crate::stack::with_large_stack;
use crate::{Engine, Platform, Program, RenderSettings, Resources, Timings, engine};
pub use console::{Console, MemoryConsole};
use host::{RunHost, RunState};
pub use outcome::{Ending, Outcome, RunError};
pub use predictions::Predictions;
pub use session::Session;

/// What the user chooses about a run.
#[derive(Clone, Debug, Default)]
pub struct RunOptions {
    /// Without one, the platform gives a fresh one if the program needs it.
    pub seed: Option<u64>,
    /// The values for parameters, by name, as the user wrote them.
    pub parameters: BTreeMap<String, String>,
    /// Whether a value may be for no parameter, as when a program is edited under its controls.
    pub allows_unknown_parameters: bool,
    /// What runs the program.
    pub engine: Engine,
    /// The format of every picture. Without one, a picture's name decides.
    pub format: Option<Format>,
    /// How pictures are painted and encoded.
    pub settings: RenderSettings,
}

impl RunOptions {
    /// Fails if the options for paper and plots contradict the others.
    pub fn check(&self) -> Result<(), Failure> {
        if self.settings.plot && self.format != Some(Format::Svg) {
            return Err(Failure::new("`--plot` writes only SVG")
                .with_help("leave `-f` out, and give `-o` a name that ends in `.svg`"));
        }
        self.settings.check_page(self.format.is_some_and(Format::is_vector))?;
        let page = self.settings.page_pixels((1, 1));
        let fits = self.format.map_or(Ok(()), |format| format.check_size(page));
        fits.map_err(|why| Failure::new(why).with_help("choose a lower `--dpi`"))
    }
}

/// All that a run can reach.
pub struct Environment<'a> {
    /// The files that the program reads.
    pub resources: &'a dyn Resources,
    /// Its printing and its input.
    pub console: &'a mut dyn Console,
    /// Where its drawing goes.
    pub output: Output<'a>,
    /// The clock, fresh seeds, temporary storage and video.
    pub platform: &'static dyn Platform,
    /// Its memory limit, and the way to stop it.
    pub control: Control,
}

/// Where a program's drawing goes.
pub enum Output<'a> {
    /// It is rendered, and the files go here.
    Pictures(&'a mut dyn PictureSink),
    /// Nothing is rendered, and the commands go here.
    Commands(&'a mut dyn CommandSink),
}

/// Takes drawing commands as a program makes them.
pub trait CommandSink {
    /// Takes the next command, which the source at `span` made.
    fn draw(&mut self, command: Command, span: Span) -> Result<(), Stop>;
}

impl Program {
    /// Runs the program to its end, and delivers the pictures that it finished, also after an error.
    pub fn run(&self, options: &RunOptions, mut environment: Environment) -> Outcome {
        let formats = FormatChoice::new(options.format, self.picture_names());
        let mut state = RunState::new(options, formats, &environment);
        let (platform, control) = (environment.platform, environment.control.clone());
        let mut host = RunHost { state: &mut state, environment: &mut environment };
        let mut timings = Timings::default();
        let known_names = self.executable.parameter_names.as_ref();
        // The runtime is dropped first, since the last pictures may need its memory.
        let result = with_large_stack(|| {
            if let Some(names) = known_names.filter(|_| !options.allows_unknown_parameters) {
                parameters::check_names(&options.parameters, names.iter().map(String::as_str))
                    .map_err(|failure| Halt::Failed(failure.into()))?;
            }
            let mut runtime = (self.executable.new_runtime)();
            let machine = &mut Machine::new(&mut host, control);
            machine.parallelism.threads = options.settings.jobs;
            engine::execute(
                self.ir(),
                &mut *runtime,
                machine,
                options.engine,
                platform,
                &mut timings,
            )
        });
        let mut outcome = host.finish(result, timings);
        if known_names.is_none()
            && !options.allows_unknown_parameters
            && matches!(outcome.result, Ok(Ending::Finished | Ending::Exited(0)))
        {
            let declared = outcome.parameters.iter().map(|parameter| parameter.name.as_str());
            if let Err(failure) = parameters::check_names(&options.parameters, declared) {
                outcome.result = Err(RunError { diagnostic: None, failure: Some(failure.into()) });
            }
        }
        outcome.advise(self.language, &self.sources);
        for old in &self.warnings {
            // The compiler may have pointed at one argument of the call that the run warns of.
            let covers = |new: Span| new.file == old.span.file && new.to(old.span) == new;
            outcome.warnings.retain(|new| new.code != old.code || !covers(new.span));
        }
        outcome
    }
}
