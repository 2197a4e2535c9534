//! What must be known about the command line before it is parsed.

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::Path;

use clap::{Args, ColorChoice, Subcommand, ValueEnum};

use super::args::{Command, MessageArgs, WatchArgs};
use super::stdio::Stream;
use crate::input::meant_program;

/// Puts the command first. `gfxc FILE` means `gfxc run FILE`, and a bare `gfxc` on a terminal
/// `gfxc repl`. A misspelt command is left for clap to point out.
pub(super) fn with_command(mut words: Vec<OsString>) -> Vec<OsString> {
    let Some(first) = words.get(1) else {
        if std::io::stdin().is_terminal() && Stream::Out.is_terminal() {
            words.push("repl".into());
        }
        return words;
    };
    if ["-h", "--help", "-V", "--version"].iter().any(|flag| first == flag) {
        return words;
    }
    match first_operand(&words) {
        Some(index) if words[index] == "help" => _ = words.drain(1..index),
        Some(index) if is_command(&words[index]) => words[1..=index].rotate_right(1),
        Some(1) if !is_file(first) => {}
        _ => words.insert(1, "run".into()),
    }
    words
}

/// What `--color` says, for clap's own messages.
pub(super) fn color(words: &[OsString]) -> ColorChoice {
    let words: Vec<_> = words.iter().map(|word| word.to_string_lossy()).collect();
    let values = words.windows(2).filter_map(|pair| match pair[0] == "--color" {
        true => Some(&*pair[1]),
        false => pair[1].strip_prefix("--color="),
    });
    values.rev().find_map(|value| ColorChoice::from_str(value, false).ok()).unwrap_or_default()
}

fn is_command(word: &OsString) -> bool {
    word.to_str().is_some_and(Command::has_subcommand)
}

fn is_file(word: &OsString) -> bool {
    let path = Path::new(word);
    word == "-"
        || word.to_string_lossy().contains(['.', '/', '\\'])
        || path.exists()
        || meant_program(path).is_some()
}

/// The place of the first word, before any `--`, that is neither an option nor an option's value.
fn first_operand(words: &[OsString]) -> Option<usize> {
    let mut index = 1;
    loop {
        let word = words.get(index).filter(|word| *word != "--")?.to_string_lossy();
        if word == "-" || !word.starts_with('-') {
            return Some(index);
        }
        index += 1 + usize::from(is_followed_by_value(&word));
    }
}

fn is_followed_by_value(option: &str) -> bool {
    // `watch` has every option that takes a value.
    let all = MessageArgs::augment_args(WatchArgs::augment_args(clap::Command::new("")));
    let mut valued = all.get_arguments().filter(|arg| arg.get_action().takes_values());
    if let Some(long) = option.strip_prefix("--") {
        return valued.any(|arg| arg.get_long() == Some(long));
    }
    // In a cluster such as `-qo`, what follows the letter that takes a value is that value.
    let letters: Vec<_> = valued.filter_map(clap::Arg::get_short).collect();
    option.split_once(&letters[..]).is_some_and(|(_, rest)| rest.is_empty())
}
