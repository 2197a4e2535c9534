//! Call traces, folded to a few lines however deep the recursion went.

use gfxc_frontend::report::count;
use gfxc_ir::diagnostic::Call;
use gfxc_ir::source::Sources;

use super::{place, sanitize_line};

/// The longest cycle of mutually recursive calls that is recognised.
const LONGEST_CYCLE: usize = 6;
const INNERMOST_STEPS: usize = 8;
const OUTERMOST_STEPS: usize = 3;

/// A line of a folded trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step<'a> {
    Call(&'a Call),
    /// The `cycle` just listed stands `times` more times.
    Repeat {
        cycle: &'a [Call],
        times: usize,
    },
    Omitted {
        calls: usize,
    },
}

impl<'a> Step<'a> {
    pub fn call(&self) -> Option<&'a Call> {
        if let Self::Call(call) = self { Some(call) } else { None }
    }

    /// How many calls it stands for.
    pub fn depth(&self) -> usize {
        match *self {
            Self::Call(call) => call.times,
            Self::Repeat { cycle, times } => {
                times * cycle.iter().map(|call| call.times).sum::<usize>()
            }
            Self::Omitted { calls } => calls,
        }
    }

    pub fn describe(&self, sources: &Sources) -> String {
        match *self {
            Self::Call(Call { function, span, times }) => {
                let repeats = if *times > 1 { format!(" ({times} times)") } else { String::new() };
                format!(
                    "in `{}`, called at {}{repeats}",
                    sanitize_line(function),
                    place(*span, sources)
                )
            }
            Self::Repeat { cycle, times } => {
                format!("... these {} calls repeat {}", cycle.len(), count(times, "more time"))
            }
            Self::Omitted { calls } => format!("... {}", count(calls, "more call")),
        }
    }
}

/// Lists each cycle once, and then leaves out the middle of what is still long.
pub(super) fn fold(mut trace: &[Call]) -> Vec<Step<'_>> {
    let mut steps = Vec::new();
    while !trace.is_empty() {
        let (cycle, times) = leading_cycle(trace);
        steps.extend(cycle.iter().map(Step::Call));
        if times > 1 {
            steps.push(Step::Repeat { cycle, times: times - 1 });
        }
        trace = &trace[cycle.len() * times..];
    }
    if steps.len() > INNERMOST_STEPS + 1 + OUTERMOST_STEPS {
        let mut middle = INNERMOST_STEPS..steps.len() - OUTERMOST_STEPS;
        // A repeat means nothing without the calls before it.
        if let Some(last) = steps[middle.end..].iter().rposition(|step| step.call().is_none()) {
            middle.end += last + 1;
        }
        let calls = steps[middle.clone()].iter().map(Step::depth).sum();
        steps.splice(middle, [Step::Omitted { calls }]);
    }
    steps
}

/// The calls that the trace starts by repeating, and how often; or else its first call, once.
fn leading_cycle(trace: &[Call]) -> (&[Call], usize) {
    (2..=LONGEST_CYCLE)
        .filter_map(|length| trace.get(..length))
        .map(|cycle| (cycle, trace.chunks(cycle.len()).take_while(|next| *next == cycle).count()))
        .find(|&(_, times)| times > 2)
        .unwrap_or((&trace[..1], 1))
}
