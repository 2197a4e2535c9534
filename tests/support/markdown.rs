//! The programs in Markdown's fenced blocks.

use gfxc::internal::FRONTENDS;

use super::{Finished, Folder};

/// A block fenced as `LANGUAGE [wrong|right|file=NAME] [FLAGS]`.
pub struct Example {
    pub line: usize,
    pub role: Role,
    pub extension: &'static str,
    flags: String,
    pub text: String,
}

#[derive(PartialEq)]
pub enum Role {
    Wrong,
    Right,
    /// A file that the other examples of its page or section can use.
    File(String),
}

/// The blocks that are tagged with one of gfxc's languages.
pub fn examples(markdown: &str) -> Vec<Example> {
    let mut examples = Vec::new();
    let mut lines = markdown.lines().enumerate();
    while let Some((index, line)) = lines.next() {
        let Some(fence) = line.trim_start().strip_prefix("```") else { continue };
        let body = lines.by_ref().take_while(|(_, line)| line.trim() != "```");
        let text = body.map(|(_, line)| format!("{line}\n")).collect();
        let mut words = fence.split_whitespace().peekable();
        let tag = words.next().unwrap_or_default();
        let Some(language) = FRONTENDS.iter().find(|language| language.id() == tag) else {
            continue;
        };
        let role = match words.next_if(|word| !word.starts_with('-')) {
            None | Some("right") => Role::Right,
            Some("wrong") => Role::Wrong,
            Some(word) => {
                Role::File(word.strip_prefix("file=").expect("a known fence word").into())
            }
        };
        let flags = words.collect::<Vec<_>>().join(" ");
        examples.push(Example {
            line: index + 1,
            role,
            extension: language.extension(),
            flags,
            text,
        });
    }
    examples
}

impl Example {
    /// Runs it beside the files among `neighbours`; of two with one name, the nearer above wins.
    /// A file itself is only checked.
    pub fn run(&self, neighbours: &[Example]) -> Finished {
        let (above, below) =
            neighbours.split_at(neighbours.partition_point(|e| e.line <= self.line));
        let mut folder = Folder::empty();
        for example in below.iter().rev().chain(above) {
            if let Role::File(name) = &example.role {
                folder = folder.and(name, &example.text);
            }
        }
        if let Role::File(name) = &self.role {
            return folder.gfxc(&format!("check --diagnostic-format short {name}"));
        }
        let name = format!("example.{}", self.extension);
        if self.flags == "--portable" {
            let line = format!("check --portable {name}");
            return folder.and(name, &self.text).gfxc(&line);
        }
        let line = format!("run --diagnostic-format short --seed 1 {name} {}", self.flags);
        folder.and(name, &self.text).gfxc(&line)
    }
}
