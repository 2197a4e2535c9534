//! "Did you mean".

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use crate::codes;

/// With a file full of mistakes, comparing each with every name would take quadratic time.
const MOST_CANDIDATES: usize = 2_000;

/// Past this many diagnostics nobody reads the suggestions.
const MOST_SUGGESTIONS: usize = 100;

/// `candidates`, or none of them once `earlier` diagnostics are too many for a guess to pay.
pub fn while_worthwhile<'a>(
    earlier: usize,
    candidates: impl IntoIterator<Item = &'a str>,
) -> impl Iterator<Item = &'a str> {
    candidates.into_iter().take(if earlier < MOST_SUGGESTIONS { usize::MAX } else { 0 })
}

/// The candidate that `name` is most likely a slip for. Put the nearest scopes first: they win ties.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = name.to_lowercase();
    let tolerance = ((name.len() + 1) / 3).min(3);
    (candidates.into_iter().take(MOST_CANDIDATES))
        .filter(|candidate| *candidate != name && candidate.len().abs_diff(name.len()) <= tolerance)
        .filter(|candidate| candidate.len() <= 64)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// The error for a name that means nothing. `noun` is what was expected, such as "function".
pub fn unknown_name<'a>(
    noun: &str,
    name: &str,
    span: Span,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let error = Diagnostic::new(codes::UNKNOWN_NAME, span, format!("unknown {noun} `{name}`"))
        .with_label("nothing in scope has this name");
    match closest(name, candidates) {
        Some(guess) => error.with_help(format!("did you mean `{guess}`?")).with_fix(span, guess),
        None => error,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_are_matched_and_other_words_are_not() {
        let names = ["radius", "fillColor", "x"];
        assert_eq!(closest("raduis", names), Some("radius"));
        assert_eq!(closest("FILLCOLOUR", names), Some("fillColor"));
        assert_eq!(closest("y", names), None);
        assert_eq!(closest("banana", names), None);
    }
}
