//! Source text to diagnostics and a verified, optimised program.

use std::sync::Arc;

use gfxc_frontend::{Executable, Frontend, Options};
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::failure::Failure;
use gfxc_ir::program::verify;
use gfxc_ir::runtime::{Control, Halt};
use gfxc_ir::source::Sources;

use crate::codes::limit_hint;
use crate::stack::with_large_stack;
use crate::text::{MAX_SOURCE_BYTES, too_large};
use crate::{Platform, Resources, Timings, languages};

/// A program's text, and how to compile it.
#[derive(Clone)]
pub struct Source {
    /// What messages call it, and what its imports are relative to.
    pub name: String,
    /// Its text.
    pub text: Arc<str>,
    /// Its language.
    pub language: &'static dyn Frontend,
    /// What the program is told about its runs.
    pub options: Options,
    /// Whether the optimiser runs.
    pub optimize: bool,
    /// Whether [`check`] warns of each use of what the original interpreter lacks.
    pub portable: bool,
}

impl Source {
    /// A source in the language that its name's extension stands for.
    pub fn new(name: &str, text: &str) -> Result<Self, Failure> {
        if text.len() > MAX_SOURCE_BYTES {
            return Err(Failure::unreadable(name, too_large()));
        }
        let unknown =
            || Failure::new(format!("{name} ends in none of {}", languages::extensions()));
        let language = languages::by_extension(name.as_ref()).ok_or_else(unknown)?;
        Ok(Self::in_language(language, name, text))
    }

    /// A source in a given language, with the default options.
    pub fn in_language(language: &'static dyn Frontend, name: &str, text: &str) -> Self {
        let (name, text) = (name.into(), text.into());
        Self { name, text, language, options: Options::default(), optimize: true, portable: false }
    }
}

/// What checking a [`Source`] found.
#[derive(Default)]
pub struct Checked {
    /// The program's file, and then the modules that it loaded.
    pub sources: Arc<Sources>,
    /// The errors and warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// Where the time went.
    pub timings: Timings,
}

/// The result of [`compile`].
pub struct Compilation {
    /// What checking found on the way.
    pub checked: Checked,
    /// The program, unless there is an error.
    pub program: Option<Program>,
}

/// A program that can be run any number of times, from any number of threads.
pub struct Program {
    pub(crate) executable: Executable,
    pub(crate) language: &'static dyn Frontend,
    pub(crate) sources: Arc<Sources>,
    /// The compiler's, which a run doesn't repeat.
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Program {
    /// The program IR.
    pub fn ir(&self) -> &gfxc_ir::program::Program {
        &self.executable.program
    }

    /// The text that its spans point into.
    pub fn sources(&self) -> &Arc<Sources> {
        &self.sources
    }

    /// The picture names that stand as literals in its text.
    pub fn picture_names(&self) -> &[String] {
        &self.executable.picture_names
    }
}

/// Finds the errors and warnings of a program or a module.
pub fn check(
    source: &Source,
    resources: &dyn Resources,
    platform: &dyn Platform,
    control: &Control,
) -> Checked {
    let (mut sources, mut timings) = (Sources::default(), Timings::default());
    let checked = timings.measure("check", platform, || {
        let file = sources.add(&source.name, &source.text);
        within_limits(control, || match source.portable {
            true => source.language.check_portable(file, &mut sources, resources),
            false => source.language.check(file, &mut sources, resources),
        })
    });
    let (Ok(diagnostics) | Err(diagnostics)) = checked;
    Checked { sources: Arc::new(sources), diagnostics, timings }
}

/// Runs a frontend. If it is stopped, it gives the limit that was hit, or nothing if cancelled.
fn within_limits<T>(control: &Control, work: impl FnOnce() -> T) -> Result<T, Vec<Diagnostic>> {
    with_large_stack(|| budget::enforce(control, work)).map_err(|halt| match halt {
        Halt::Error(mut error) => {
            error.help.extend(limit_hint(error.code).map(String::from));
            vec![*error]
        }
        _ => Vec::new(),
    })
}

/// Makes a program, unless there is an error in it or `control` says to stop. Fails only if gfxc
/// made invalid IR.
pub fn compile(
    source: &Source,
    resources: &dyn Resources,
    platform: &dyn Platform,
    control: &Control,
) -> Result<Compilation, Failure> {
    let Source { name, text, language, options, optimize, .. } = source;
    let (mut sources, mut timings) = (Sources::default(), Timings::default());
    let gfxc_frontend::Compilation { diagnostics, mut executable } =
        timings.measure("compile", platform, || {
            let file = sources.add(name, text);
            let lowered =
                within_limits(control, || language.compile(file, &mut sources, resources, options))
                    .unwrap_or_else(|diagnostics| gfxc_frontend::Compilation {
                        diagnostics,
                        executable: None,
                    });
            let verified = lowered.executable.iter().try_for_each(|each| verify(&each.program));
            verified.map(|()| lowered).map_err(|error| {
                Failure::internal(format!("{name} was compiled to invalid IR: {error}"))
            })
        })?;
    if let Some(Executable { program, .. }) = executable.as_mut().filter(|_| *optimize) {
        let optimize = || gfxc_optimizer::optimize(program, control);
        // If it is stopped, so is the run, at a place in the source.
        let optimized = timings.measure("optimise", platform, optimize).unwrap_or_default();
        timings.notes.extend(optimized.notes);
        optimized.program.into_iter().for_each(|faster| *program = faster);
    }
    let sources = Arc::new(sources);
    let program = executable.map(|executable| Program {
        executable,
        language: *language,
        sources: sources.clone(),
        warnings: diagnostics.clone(),
    });
    Ok(Compilation { checked: Checked { sources, diagnostics, timings }, program })
}
