//! Prose in the format that the editor shows.

use lsp_types::{Documentation, MarkupContent, MarkupKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    Markdown,
    PlainText,
}

impl Markup {
    /// The editor's favourite among those that exist. Every editor can show plain text.
    pub fn negotiate(offered: &[String]) -> Self {
        let known = offered.iter().find_map(|kind| match kind.as_str() {
            "markdown" => Some(Self::Markdown),
            "plaintext" => Some(Self::PlainText),
            _ => None,
        });
        known.unwrap_or(Self::PlainText)
    }

    pub fn content(self, markdown: String) -> MarkupContent {
        match self {
            Self::Markdown => MarkupContent { kind: MarkupKind::Markdown, value: markdown },
            Self::PlainText => {
                MarkupContent { kind: MarkupKind::PlainText, value: plain_text(&markdown) }
            }
        }
    }

    pub fn documentation(self, markdown: String) -> Option<Documentation> {
        (!markdown.is_empty()).then(|| match self {
            Self::Markdown => Documentation::MarkupContent(self.content(markdown)),
            Self::PlainText => Documentation::String(plain_text(&markdown)),
        })
    }
}

/// Undoes the Markdown that gfxc writes: fences, a bold title, and code in double backticks. Single
/// backticks stay, as in diagnostics, and so does whatever else a user's comment holds.
fn plain_text(markdown: &str) -> String {
    let lines = markdown.lines().filter(|line| !line.starts_with("```")).map(|line| {
        let (title, mut rest) =
            line.strip_prefix("**").and_then(|bold| bold.split_once("**")).unwrap_or(("", line));
        let mut plain = String::from(title);
        while let Some((before, after)) = rest.split_once("`` ")
            && let Some((code, after)) = after.split_once(" ``")
        {
            plain.extend([before, code]);
            rest = after;
        }
        plain + rest
    });
    lines.collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_text_has_no_markup_but_all_of_the_code() {
        assert_eq!(plain_text("```g2d\nf(x)\n```\nIs `x` ** 2."), "f(x)\nIs `x` ** 2.");
        assert_eq!(
            plain_text("**Tick** `` `a ``\n\nAs `` 1 * 2 `` in `` r ``"),
            "Tick `a\n\nAs 1 * 2 in r"
        );
    }
}
