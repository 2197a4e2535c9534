//! `gfxc check`.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::args::{CheckArgs, MessageArgs};
use super::batch::Batch;
use super::job::Job;
use super::screen::Stream;
use super::terminal::Terminal;
use crate::failure::Status;
use crate::report::{ReportFormat, count};

pub(super) fn check(args: &CheckArgs, messages: MessageArgs) -> Status {
    let is_for_people = messages.diagnostic_format == ReportFormat::Human;
    let stream = if is_for_people { Stream::Error } else { Stream::Out };
    let inputs = args.input.selection().inputs(&args.paths);
    let [checked, errors, warnings]: [AtomicUsize; 3] = Default::default();
    let status =
        Batch::default().run(&inputs, args.input.threads(), messages, |input, terminal| {
            let files = args.input.files(input);
            let mut job = Job::read(input, &files, None)?;
            checked.fetch_add(1, Relaxed);
            for diagnostic in job.check(stream, terminal) {
                if diagnostic.is_error() { &errors } else { &warnings }.fetch_add(1, Relaxed);
            }
            Ok(job.finish(terminal))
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
