//! One program, run for many seeds.

use std::convert::Infallible;

use gfxc_driver::{MemorySink, Sheet};
use gfxc_ir::failure::Failure;
use gfxc_ir::runtime::Control;
use gfxc_ir::work::parallel_map;

use super::{Diagnostic, Output, Position, Program, RunOptions};
use crate::system::System;

impl Program {
    /// Runs the program once for each seed, [`RunOptions::threads`] at a time, and gives the outputs
    /// in the same order. Each run has its own limits.
    pub fn run_seeds(
        &self,
        seeds: impl IntoIterator<Item = u64>,
        options: &RunOptions,
    ) -> Vec<Output> {
        let seeds: Vec<_> = seeds.into_iter().collect();
        let each = options.shared_by(seeds.len());
        in_parallel(seeds.len(), options, |place| {
            self.clone().run(&each.clone().seed(seeds[place]))
        })
    }

    /// Runs the program as [`Self::run_seeds`] does, but gives one picture: a grid of each run's
    /// last, labelled with its seed. The output has all the runs' printing and warnings, and the
    /// first error. A run that fails doesn't keep the others off the sheet.
    pub fn sheet(&self, seeds: impl IntoIterator<Item = u64>, options: &RunOptions) -> Output {
        self.try_sheet(&Vec::from_iter(seeds), options).unwrap_or_else(Output::failed)
    }

    fn try_sheet(&self, seeds: &[u64], options: &RunOptions) -> Result<Output, Failure> {
        let sheet = Sheet::new(seeds, options.shared_by(seeds.len()).validated()?)?;
        let runs = in_parallel(seeds.len(), options, |place| {
            let control = Control::new(options.max_memory);
            self.run_with(options, control, |run| sheet.fill(place, run))
        });
        let mut all = Output::default();
        for run in runs {
            let Output { printed, warnings, error, .. } = run?;
            all.printed += &printed;
            for warning in warnings {
                if !all.warnings.iter().any(|known| place(known) == place(&warning)) {
                    all.warnings.push(warning);
                }
            }
            all.error = all.error.or(error);
        }
        let control = Control::new(options.max_memory);
        let mut sink = MemorySink::new(&control);
        sheet.write(&mut sink, &System, control)?;
        Ok(Output { pictures: sink.take(), ..all })
    }
}

fn place(warning: &Diagnostic) -> (&str, &str, Position) {
    (warning.code(), warning.file(), warning.start())
}

fn in_parallel<T: Send>(
    runs: usize,
    options: &RunOptions,
    run: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let Ok(results) =
        parallel_map(0..runs, options.jobs(), |(), place| Ok::<_, Infallible>(run(place)));
    results
}
