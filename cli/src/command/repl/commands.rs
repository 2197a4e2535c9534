//! What people type at a prompt that isn't g2D: `help` and `quit`.

use gfxc_driver::Session;

/// The list of built-ins is wrapped at this many columns.
const WIDTH: usize = 80;

const INTRODUCTION: &str = "\
Type g2D, and the value of each entry is shown. For example:

    size(200)  circle(100, 100, 80)  fillAndStroke()  snapshot(\"disc.png\")

`help circle`, or a built-in's name alone, explains it. `quit` or Ctrl-D leaves.
";

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Command<'a> {
    Help,
    /// With the name of a built-in.
    Explain(&'a str),
    Quit,
}

impl<'a> Command<'a> {
    /// The command that `entry` is, unless the session has bound its word.
    pub fn parse(entry: &'a str, is_bound: impl Fn(&str) -> bool) -> Option<Self> {
        let entry = entry.trim().trim_end_matches(';');
        let (word, rest) = entry.split_once([' ', '(']).unwrap_or((entry, ""));
        let topic = rest.trim_matches([' ', '(', ')', '"']);
        let is_name = topic.chars().all(|each| each.is_ascii_alphanumeric() || each == '_');
        match (word, topic) {
            _ if is_bound(word) => None,
            ("help" | "?" | ":help" | ".help", "") => Some(Self::Help),
            ("help", _) if is_name => Some(Self::Explain(topic)),
            ("quit" | ":quit" | ":q" | ".exit", "") => Some(Self::Quit),
            // `exit()` is the built-in's business.
            _ => (entry == "exit").then_some(Self::Quit),
        }
    }
}

/// The answer to `help`.
pub(super) fn help() -> String {
    let mut builtins = Session::LANGUAGE.builtins();
    builtins.dedup_by_key(|builtin| builtin.name);
    let mut lines = Vec::new();
    for group in builtins.chunk_by(|one, other| one.group == other.group) {
        let mut line = format!("{}:", group[0].group);
        for builtin in group {
            if line.len() + 1 + builtin.name.len() > WIDTH {
                lines.push(std::mem::replace(&mut line, "   ".into()));
            }
            line.extend([" ", builtin.name]);
        }
        lines.push(line);
    }
    format!("{INTRODUCTION}\n{}\n", lines.join("\n"))
}

/// The answer to `help name`.
pub(super) fn explanation(name: &str) -> String {
    let forms = Session::LANGUAGE.builtins().into_iter().filter(|builtin| builtin.name == name);
    let text: String =
        forms.map(|form| format!("{}\n    {}\n", form.signature.text, form.summary)).collect();
    if text.is_empty() { format!("`{name}` isn't a built-in; `help` lists them\n") } else { text }
}
