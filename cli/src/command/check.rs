//! `gfxc check`.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use gfxc_frontend::report::count;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Sources;

use super::args::{CheckArgs, MessageArgs};
use super::batch::Batch;
use super::job::{Job, verdict};
use super::screen::Stream;
use super::terminal::Terminal;
use crate::failure::Status;
use crate::files::real_path;
use crate::output::lock;
use crate::report::ReportFormat;

pub(super) fn check(args: &CheckArgs, messages: MessageArgs) -> Status {
    let is_for_people = messages.diagnostic_format == ReportFormat::Human;
    let stream = if is_for_people { Stream::Error } else { Stream::Out };
    let inputs = args.input.selection().inputs(&args.paths);
    let [checked, errors, warnings]: [AtomicUsize; 3] = Default::default();
    let reported = Reported::default();
    let status =
        Batch::default().run(&inputs, args.input.threads(), messages, |input, terminal| {
            let files = args.input.files(input);
            let mut job = Job::read(input, &files, None)?;
            checked.fetch_add(1, Relaxed);
            job.check();
            let news = reported.news(job.diagnostics(), job.sources(), terminal);
            terminal.report(stream, &news, job.sources());
            for diagnostic in news {
                if diagnostic.is_error() { &errors } else { &warnings }.fetch_add(1, Relaxed);
            }
            let status = verdict(job.diagnostics(), terminal);
            Ok(job.finish(terminal).max(status))
        });
    let [checked, errors, warnings] = [checked, errors, warnings].map(AtomicUsize::into_inner);
    // Scripts take silence for success, and people like to be told.
    if is_for_people && checked > 0 && stream.is_terminal() {
        let (errors, warnings) = (count(errors, "error"), count(warnings, "warning"));
        let summary = format!("checked {}: {errors}, {warnings}", count(checked, "file"));
        Terminal::new(messages).note(&summary);
    }
    status
}

/// The file, offset and message of each report so far. A module's are told once, however many of
/// the programs import it.
#[derive(Default)]
struct Reported(Mutex<HashSet<(PathBuf, u32, String)>>);

impl Reported {
    /// Those that no earlier program has had.
    fn news(&self, all: &[Diagnostic], sources: &Sources, terminal: &Terminal) -> Vec<Diagnostic> {
        if !all.is_empty() {
            terminal.wait_for_turn();
        }
        let paths: HashMap<_, _> =
            sources.iter().map(|(id, file)| (id, real_path(file.name().as_ref()))).collect();
        let key = |each: &Diagnostic| {
            (paths[&each.span.file].clone(), each.span.start, each.message.clone())
        };
        let mut reported = lock(&self.0);
        let news: Vec<_> =
            all.iter().filter(|each| !reported.contains(&key(each))).cloned().collect();
        reported.extend(news.iter().map(key));
        news
    }
}
