//! `gfxc explain`.

use gfxc_driver::languages;
use gfxc_ir::failure::Failure;

/// The explanation of a code, or without one the list of all codes.
pub(super) fn explain(code: Option<&str>) -> Result<String, Failure> {
    let sections = sections();
    let Some(code) = code else {
        let titles = sections.iter().filter_map(|section| section.lines().next());
        return Ok(titles.map(|title| format!("{title}\n")).collect());
    };
    let wanted = code.trim_matches(['[', ']']).to_ascii_uppercase();
    let is_wanted = |section: &&str| {
        let code = code_of(section);
        code == wanted || code.strip_prefix('E') == Some(&wanted)
    };
    sections.into_iter().find(is_wanted).map(plain_text).ok_or_else(|| {
        Failure::new(format!("there is no error or warning `{code}`"))
            .with_help("`gfxc explain` lists them all")
    })
}

/// Every code, in order.
pub(super) fn codes() -> Vec<&'static str> {
    sections().into_iter().map(code_of).collect()
}

/// The Markdown of each explanation, which starts with its code.
fn sections() -> Vec<&'static str> {
    let mut sections: Vec<_> = crate::codes::catalogs()
        .flat_map(|catalog| catalog.explanations.trim_start_matches("## ").split("\n## "))
        .filter(|section| !section.is_empty())
        .collect();
    sections.sort_unstable();
    sections
}

fn code_of(section: &str) -> &str {
    section.split(':').next().unwrap_or_default()
}

/// Turns each fenced example into a caption and an indented block.
fn plain_text(markdown: &str) -> String {
    let mut text = String::new();
    let mut is_in_example = false;
    for line in markdown.trim_end().lines() {
        if let Some(fence) = line.strip_prefix("```") {
            is_in_example = !is_in_example;
            if is_in_example {
                text += &caption(fence);
            }
        } else {
            let indent = if is_in_example && !line.is_empty() { "    " } else { "" };
            text.extend([indent, line, "\n"]);
        }
    }
    text
}

fn caption(fence: &str) -> String {
    let mut words = fence.split_whitespace();
    let Some(language) = words.next().and_then(languages::by_id) else { return String::new() };
    let role = match words.next() {
        Some("wrong") => "Wrong".into(),
        Some("right") => "Right".into(),
        Some(word) => format!("The file `{}`", word.trim_start_matches("file=")),
        None => "For example".into(),
    };
    let flags = words.collect::<Vec<_>>().join(" ");
    let flags = if flags.is_empty() { flags } else { format!(", run with `{flags}`") };
    format!("{role}, in {}{flags}:\n\n", language.name())
}
