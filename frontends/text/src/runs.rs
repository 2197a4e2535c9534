//! Itemisation: a line as runs of one direction and one script, which is what a shaper takes.

use std::ops::Range;

use harfrust::{Direction, Script};
use unicode_bidi::ParagraphBidiInfo;

/// No character before this one is written from right to left, or changes the direction.
const FIRST_RIGHT_TO_LEFT: char = '\u{590}';

#[derive(Clone)]
pub(crate) struct Run {
    /// Its bytes in the line.
    pub range: Range<usize>,
    pub direction: Direction,
    /// `None` if it has only digits, punctuation and the like.
    pub script: Option<Script>,
}

/// The runs from left to right. The first letter gives the line its direction.
pub(crate) fn runs(line: &str) -> Vec<Run> {
    if line.chars().all(|character| character < FIRST_RIGHT_TO_LEFT) {
        return by_script(line, 0..line.len(), Direction::LeftToRight);
    }
    let (levels, ranges) = ParagraphBidiInfo::new(line, None).visual_runs(0..line.len());
    let mut runs = Vec::new();
    for range in ranges {
        if levels[range.start].is_rtl() {
            runs.extend(by_script(line, range, Direction::RightToLeft).into_iter().rev());
        } else {
            runs.extend(by_script(line, range, Direction::LeftToRight));
        }
    }
    runs
}

/// A character that belongs to no one script stays with those before it.
fn by_script(line: &str, range: Range<usize>, direction: Direction) -> Vec<Run> {
    let mut runs = Vec::new();
    let mut run = Run { range: range.clone(), direction, script: None };
    for (offset, character) in line[range.clone()].char_indices() {
        let script = harfrust::unicode::script(character.into());
        if matches!(script, Script::COMMON | Script::INHERITED | Script::UNKNOWN) {
            continue;
        }
        if run.script.is_some_and(|current| current != script) {
            let boundary = range.start + offset;
            runs.push(Run { range: run.range.start..boundary, ..run });
            run.range.start = boundary;
        }
        run.script = Some(script);
    }
    runs.push(run);
    runs
}
