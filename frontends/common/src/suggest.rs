//! "Did you mean".

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use crate::codes;

/// With a file full of mistakes, comparing each with every name would take quadratic time.
const MOST_CANDIDATES: usize = 2_000;

/// Past this many diagnostics nobody reads the suggestions.
const MOST_SUGGESTIONS: usize = 100;

/// `candidates`, or none of them once `earlier` diagnostics are too many for suggestions to be useful.
pub fn while_worthwhile<'a>(
    earlier: usize,
    candidates: impl IntoIterator<Item = &'a str>,
) -> impl Iterator<Item = &'a str> {
    candidates.into_iter().take(if earlier < MOST_SUGGESTIONS { usize::MAX } else { 0 })
}

/// The candidate that `name` is most likely a typo for. Put the nearest scopes first: they win ties.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = name.to_lowercase();
    let tolerance = match name.len() {
        0..=1 => 0,
        2..=5 => 1,
        6..=10 => 2,
        _ => 3,
    };
    (candidates.into_iter().take(MOST_CANDIDATES))
        .filter(|candidate| *candidate != name && candidate.len().abs_diff(name.len()) <= tolerance)
        .filter(|candidate| candidate.len() <= 64)
        .filter_map(|candidate| {
            let other = candidate.to_lowercase();
            let distance = strsim::osa_distance(&lower, &other);
            let is_typo = distance <= tolerance && !are_different_words(&lower, &other);
            is_typo.then_some((distance, candidate))
        })
        .min_by_key(|&(distance, candidate)| (distance, !is_transposed(name, candidate)))
        .map(|(_, candidate)| candidate)
}

/// Whether two names have the same letters, which is the likeliest of the typos at one distance.
fn is_transposed(one: &str, other: &str) -> bool {
    one.len() == other.len() && one.chars().all(|letter| other.contains(letter))
}

/// Whether two names that are few edits apart are still unlikely to be a typo of each other.
fn are_different_words(one: &str, other: &str) -> bool {
    if one.len() != other.len() {
        // `textAt` isn't `text`.
        return one.len().abs_diff(other.len()) > 1
            && (one.starts_with(other) || other.starts_with(one));
    }
    // Most short words are one letter from another, as `sort` is from `sqrt`.
    let mut differences = one.chars().zip(other.chars()).filter(|(a, b)| a != b);
    match (differences.next(), differences.next()) {
        (Some((a, b)), None) => one.len() <= 4 && !are_neighbouring_keys(a, b),
        _ => false,
    }
}

fn are_neighbouring_keys(one: char, other: char) -> bool {
    const ROWS: [&str; 4] = ["1234567890", "qwertyuiop", "asdfghjkl", "zxcvbnm"];
    let place = |key| ROWS.iter().enumerate().find_map(|(row, keys)| Some((row, keys.find(key)?)));
    (place(one).zip(place(other)))
        .is_some_and(|(a, b)| a.0.abs_diff(b.0) <= 1 && a.1.abs_diff(b.1) <= 1)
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
    fn typos_are_matched_and_other_words_are_not() {
        let names = ["radius", "fillColor", "x"];
        assert_eq!(closest("raduis", names), Some("radius"));
        assert_eq!(closest("FILLCOLOUR", names), Some("fillColor"));
        assert_eq!(closest("sotr", ["str", "sort"]), Some("sort"));
        assert_eq!(closest("y", names), None);
        assert_eq!(closest("banana", names), None);
    }

    #[test]
    fn a_different_word_that_is_spelled_alike_is_no_typo() {
        let names = ["sqrt", "stroke", "text", "rect"];
        for word in ["sort", "strokeCap", "textAt", "fact"] {
            assert_eq!(closest(word, names), None, "{word}");
        }
        assert_eq!(closest("sqet", names), Some("sqrt"));
        assert_eq!(closest("strokes", names), Some("stroke"));
    }
}
