//! The [`Host`] of a running program.

use std::collections::BTreeMap;
use std::sync::Arc;

use gfxc_codecs::DecodeError;
use gfxc_ir::codes::{UNREADABLE_FILE, UNREADABLE_IMAGE};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::{Command, Image};
use gfxc_ir::parameter::Parameter;
use gfxc_ir::runtime::{Charge, Fault, Halt, Host, Stop};
use gfxc_ir::source::Span;

use super::outcome::combine;
use super::{Environment, Outcome, Output, RunOptions};
use crate::output::FormatChoice;
use crate::pipeline::{Pipeline, Summary};
use crate::{ReadError, Timings};

const MOST_WARNINGS: usize = 100;

/// What a host keeps. In a REPL it lasts from one entry to the next.
pub(super) struct RunState {
    /// It starts no work unless the output is pictures.
    pub pipeline: Pipeline,
    seed: Option<u64>,
    is_seed_used: bool,
    /// What the user set parameters to.
    values: BTreeMap<String, String>,
    parameters: Vec<Parameter>,
    warnings: Vec<Diagnostic>,
}

impl RunState {
    pub fn new(options: &RunOptions, formats: FormatChoice, environment: &Environment) -> Self {
        let Environment { output, platform, control, .. } = environment;
        let has_previews = matches!(output, Output::Pictures(sink) if sink.has_previews());
        let settings = options.settings.clone();
        let pipeline = Pipeline::new(settings, formats, has_previews, *platform, control.clone());
        Self {
            pipeline,
            seed: options.seed,
            is_seed_used: false,
            values: options.parameters.clone(),
            parameters: Vec::new(),
            warnings: Vec::new(),
        }
    }
}

/// Connects a program to its environment.
pub(super) struct RunHost<'a, 'env> {
    pub state: &'a mut RunState,
    pub environment: &'a mut Environment<'env>,
}

impl RunHost<'_, '_> {
    /// Delivers the pictures that are due, and sums up a run that ended with `result`.
    pub fn finish(mut self, result: Result<(), Halt>, mut timings: Timings) -> Outcome {
        let summary = match &mut self.environment.output {
            Output::Pictures(sink) => self.state.pipeline.finish(*sink),
            Output::Commands(_) => Summary::default(),
        };
        summary.warnings.into_iter().for_each(|warning| self.warn(warning));
        timings.phases.extend([("paint", summary.paint), ("encode", summary.encode)]);
        Outcome {
            result: combine(result.err().into_iter().chain(summary.halts)),
            warnings: std::mem::take(&mut self.state.warnings),
            seed: self.state.seed.filter(|_| self.state.is_seed_used),
            parameters: self.state.parameters.clone(),
            plots: summary.plots,
            timings,
        }
    }

    /// A file's bytes, and their share of the memory budget. `unreadable` words the error.
    fn read_charged(
        &mut self,
        path: &str,
        unreadable: impl FnOnce(String) -> Fault,
    ) -> Result<(Vec<u8>, Charge), Stop> {
        // It may be a picture that the program has just output.
        self.state.pipeline.wait()?;
        let Environment { resources, control, .. } = &self.environment;
        let bytes =
            resources.read_file(path, control.memory_left()).map_err(|error| match error {
                ReadError::TooLarge => control.out_of_memory(),
                ReadError::Unreadable(why) => unreadable(why),
            })?;
        let mut charge = control.charge();
        charge.set(bytes.len())?;
        Ok((bytes, charge))
    }
}

impl Host for RunHost<'_, '_> {
    fn draw(&mut self, command: Command, span: Span) -> Result<(), Stop> {
        match &mut self.environment.output {
            Output::Pictures(sink) => self.state.pipeline.draw(command, span, *sink),
            Output::Commands(sink) => sink.draw(command, span),
        }
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        self.environment.console.print(text, &self.environment.control)
    }

    fn read_line(&mut self) -> Result<Option<String>, Stop> {
        self.environment.console.read_line(&self.environment.control)
    }

    fn load_image(&mut self, path: &str) -> Result<Arc<Image>, Stop> {
        let unreadable = |why: String| {
            Fault::new(UNREADABLE_IMAGE, format!("can't read the image `{path}`: {why}"))
                .with_label("expected the path of a PNG or JPEG file")
        };
        let (bytes, _charge) = self.read_charged(path, unreadable)?;
        let control = &self.environment.control;
        let image =
            gfxc_codecs::decode(&bytes, control.memory_left()).map_err(|error| match error {
                DecodeError::OutOfMemory => control.out_of_memory(),
                error => unreadable(error.to_string()),
            })?;
        control.check()?;
        Ok(Arc::new(image))
    }

    fn read_file(&mut self, path: &str) -> Result<Vec<u8>, Stop> {
        let unreadable = |why| Fault::new(UNREADABLE_FILE, format!("can't read `{path}`: {why}"));
        Ok(self.read_charged(path, unreadable)?.0)
    }

    fn read_text(&mut self, path: &str) -> Result<String, Stop> {
        self.read_file(path).map(crate::text::decode)
    }

    fn setting(&mut self, name: &str) -> Option<String> {
        self.state.values.get(name).cloned()
    }

    fn declare_parameter(&mut self, parameter: Parameter) {
        self.environment.console.note_parameter(&parameter);
        self.state.parameters.push(parameter);
    }

    fn tick(&mut self) {
        self.environment.console.tick(&self.environment.control);
    }

    /// Keeps a warning, without the repeats that a loop would make.
    fn warn(&mut self, warning: Diagnostic) {
        let warnings = &mut self.state.warnings;
        if warnings.len() < MOST_WARNINGS && !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    fn seed(&mut self) -> u64 {
        self.state.is_seed_used = true;
        *self.state.seed.get_or_insert_with(|| self.environment.platform.fresh_seed())
    }
}
