//! What the words of a command line mean for each program.

use std::ffi::OsString;
use std::sync::LazyLock;

use gfxc_driver::{RunOptions, parse_arguments};
use gfxc_frontend::{Arguments, Options};
use gfxc_ir::failure::Failure;

use super::args::{ExecutionArgs, InputArgs, Words};
use super::print_args::Seeds;
use crate::input::{Input, Origin, Selection, has_program_extension};
use crate::resources::FileResources;

impl Words {
    /// The words that name programs, of which there is at least one, and the arguments.
    pub fn split(&self) -> (Vec<OsString>, Vec<String>) {
        let (mut programs, mut arguments) = (Vec::new(), Vec::new());
        for (index, word) in self.before_dashes.iter().chain(&self.after_dashes).enumerate() {
            if index == 0 || (index < self.before_dashes.len() && has_program_extension(word)) {
                programs.push(word.clone());
            } else {
                arguments.push(word.to_string_lossy().into_owned());
            }
        }
        (programs, arguments)
    }
}

impl InputArgs {
    pub fn selection(&self) -> Selection<'_> {
        let stdin_name = self.stdin_name.as_deref();
        Selection { language: self.lang, stdin_name, sandbox: self.sandbox }
    }

    pub fn is_sandboxed(&self, input: &Input) -> bool {
        self.sandbox || input.origin == Origin::Url
    }

    pub fn resources(&self, input: &Input) -> FileResources {
        FileResources::new(&input.name, input.path(), self.is_sandboxed(input))
    }

    pub fn threads(&self) -> usize {
        // Asking reads several files, which a run of a few milliseconds notices.
        static CORES: LazyLock<usize> =
            LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
        self.jobs.map_or_else(|| *CORES, usize::from)
    }
}

impl ExecutionArgs {
    /// The seed, if the user gave just one.
    pub fn seed(&self) -> Option<u64> {
        if let Some(Seeds::One(seed)) = self.seed { Some(seed) } else { None }
    }

    /// The seed, or the first of several.
    pub fn first_seed(&self) -> Option<u64> {
        self.seeds().map_or(self.seed(), |seeds| seeds.first().copied())
    }

    /// The seeds, if the user gave a range or a list.
    pub fn seeds(&self) -> Option<&[u64]> {
        if let Some(Seeds::Several(seeds)) = &self.seed { Some(seeds) } else { None }
    }

    /// The options of a run, with the defaults for its pictures.
    pub fn run_options(&self) -> RunOptions {
        RunOptions {
            seed: self.seed(),
            parameters: self.set.iter().cloned().collect(),
            engine: self.engine,
            ..RunOptions::default()
        }
    }

    /// What a program is told about its run.
    pub fn options(&self, input: &Input, arguments: &[String]) -> Result<Options, Failure> {
        let options = parse_arguments(input.language, arguments).map_err(|why| Failure {
            help: matches!(input.language.arguments(), Arguments::None).then(|| {
                "after the first word, only one with a program's extension names a program".into()
            }),
            ..Failure::new(format!("bad arguments for {}: {why}", input.name))
        })?;
        Ok(Options { size: options.size.or(self.size), ..options })
    }
}
