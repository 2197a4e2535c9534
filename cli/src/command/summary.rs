//! What the command says once a run has ended: the files, the plots, and which programs failed.

use std::path::PathBuf;

use gfxc_driver::LayerLengths;
use gfxc_frontend::report::count;
use gfxc_ir::failure::Failure;

use super::console::JobConsole;
use super::stdio::Stream;
use crate::input::Input;

/// A terminal is told of more files than this in one line.
const MOST_FILES_LISTED: usize = 5;
const MOST_FAILURES_LISTED: usize = 10;

/// Sums up a batch, whose errors may have scrolled away. An `exit(3)` gives none at all.
pub(super) fn report_failed(
    inputs: &[Result<Input, Failure>],
    failed: &[usize],
    console: &mut JobConsole,
) {
    if failed.is_empty() {
        return;
    }
    console.note(&format!("{} of {} programs failed:", failed.len(), inputs.len()));
    for &index in failed.iter().take(MOST_FAILURES_LISTED) {
        let name = match &inputs[index] {
            Ok(input) => &input.name,
            Err(failure) => failure.file.as_ref().unwrap_or(&failure.message),
        };
        console.note(&format!("  {name}"));
    }
    if failed.len() > MOST_FAILURES_LISTED {
        console.note(&format!("  and {} more", failed.len() - MOST_FAILURES_LISTED));
    }
}

/// Tells how far the pen goes in each layer of each plot.
pub(super) fn report_plots(plots: &[Vec<LayerLengths>], console: &mut JobConsole) {
    for (number, layers) in (1..).zip(plots) {
        let picture = if plots.len() > 1 { format!("picture {number}, ") } else { String::new() };
        for LayerLengths { label, paths, pen_down, pen_up, .. } in layers {
            let lengths = format!("pen down {pen_down:.1} mm, pen up {pen_up:.1} mm");
            console.note(&format!("{picture}layer {label}: {}, {lengths}", count(*paths, "path")));
        }
        if layers.is_empty() {
            console.note(&format!("note: {picture}the plot has no lines"));
        }
    }
}

pub(super) fn report_files(files: Vec<PathBuf>, console: &mut JobConsole) {
    match &files[..] {
        [first, .., last] if files.len() > MOST_FILES_LISTED && Stream::Error.is_terminal() => {
            let (first, last) = (first.display(), last.display());
            console.note(&format!("wrote {} files, from {first} to {last}", files.len()));
        }
        _ => files.iter().for_each(|file| console.note(&format!("wrote {}", file.display()))),
    }
}
