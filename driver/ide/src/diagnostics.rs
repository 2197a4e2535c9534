//! Which errors and warnings an editor shows, and in what words.

use gfxc_frontend::codes;
use gfxc_ir::diagnostic::Diagnostic;

/// More than this from one program slow an editor down and tell nobody anything.
const MOST_DIAGNOSTICS: usize = 1_000;

/// The diagnostics to show. If there are too many, warnings are the first to go.
pub fn shown(diagnostics: &[Diagnostic]) -> Vec<&Diagnostic> {
    let mut all: Vec<_> = diagnostics.iter().collect();
    if all.len() > MOST_DIAGNOSTICS {
        all.sort_by_key(|diagnostic| !diagnostic.is_error());
        all.truncate(MOST_DIAGNOSTICS);
    }
    all
}

/// The message, and on further lines a label that adds something and the help.
pub fn full_message(diagnostic: &Diagnostic) -> String {
    let mut lines = vec![diagnostic.message.clone()];
    lines.extend(diagnostic.label.clone().filter(|label| !diagnostic.message.contains(label)));
    lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
    lines.join("\n")
}

/// Whether it is about code that does nothing, which editors fade.
pub fn is_dead_code(diagnostic: &Diagnostic) -> bool {
    [codes::UNUSED, codes::UNREACHABLE].contains(&diagnostic.code)
}
