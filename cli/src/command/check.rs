//! `gfxc check`.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use gfxc_driver::report::ReportFormat;
use gfxc_frontend::report::count;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::runtime::Control;
use gfxc_ir::source::Sources;
use gfxc_ir::work::lock;

use super::args::{CheckArgs, MessageArgs};
use super::batch::Batch;
use super::console::JobConsole;
use super::job::{Job, status_of};
use super::status::ExitStatus;
use super::stdio::Stream;
use crate::system::paths::real_path;

pub(super) fn check(args: &CheckArgs, messages: MessageArgs) -> ExitStatus {
    let is_human = messages.diagnostic_format == ReportFormat::Human;
    let stream = if is_human { Stream::Error } else { Stream::Out };
    let inputs = args.input.selection().inputs(&args.paths);
    let [checked, errors, warnings]: [AtomicUsize; 3] = Default::default();
    let reported = Reported::default();
    let status = Batch::default().run(&inputs, args.input.threads(), messages, |input, console| {
        let resources = args.input.resources(input);
        let mut job = Job::read(input, &resources, None)?;
        checked.fetch_add(1, Relaxed);
        job.source.portable = args.portable;
        job.check(&Control::default());
        let unreported = reported.unreported(job.diagnostics(), job.sources(), console);
        console.report(stream, &unreported, job.sources());
        for diagnostic in unreported {
            if diagnostic.is_error() { &errors } else { &warnings }.fetch_add(1, Relaxed);
        }
        let status = status_of(job.diagnostics(), console);
        Ok(job.finish(console)?.max(status))
    });
    let [checked, errors, warnings] = [checked, errors, warnings].map(AtomicUsize::into_inner);
    // Scripts take silence for success, and people like to be told.
    if is_human && checked > 0 && stream.is_terminal() {
        let (errors, warnings) = (count(errors, "error"), count(warnings, "warning"));
        let summary = format!("checked {}: {errors}, {warnings}", count(checked, "file"));
        JobConsole::new(messages).note(&summary);
    }
    status
}

/// The file, offset and message of each report so far. A module's are told once, however many of
/// the programs import it.
#[derive(Default)]
struct Reported(Mutex<HashSet<(PathBuf, u32, String)>>);

impl Reported {
    /// Those that no earlier program has had.
    fn unreported(
        &self,
        all: &[Diagnostic],
        sources: &Sources,
        console: &JobConsole,
    ) -> Vec<Diagnostic> {
        if !all.is_empty() {
            console.wait_for_turn();
        }
        let paths: HashMap<_, _> =
            sources.iter().map(|(id, file)| (id, real_path(file.name().as_ref()))).collect();
        let key = |each: &Diagnostic| {
            (paths[&each.span.file].clone(), each.span.start, each.message.clone())
        };
        let mut reported = lock(&self.0);
        let unreported: Vec<_> =
            all.iter().filter(|each| !reported.contains(&key(each))).cloned().collect();
        reported.extend(unreported.iter().map(key));
        unreported
    }
}
