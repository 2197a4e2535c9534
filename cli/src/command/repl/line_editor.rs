//! Where entries come from: a line editor on a terminal, and otherwise plain lines.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use gfxc_driver::Console;
use gfxc_driver::Session;
use gfxc_ir::failure::Failure;
use gfxc_ir::runtime::{Control, Stop};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, CompletionType, Config, Editor};

use super::completion::Vocabulary;
use crate::command::console::JobConsole;
use crate::command::stdio::Stream;

const PROMPT: &str = ">> ";
const CONTINUATION_PROMPT: &str = ".. ";
const HISTORY_ENTRIES: usize = 1000;
/// A longer unfinished line isn't shown again as the prompt of `input`.
const LONGEST_PROMPT: usize = 1 << 10;

pub(super) struct LineEditor {
    console: JobConsole<'static>,
    editor: Option<Editor<Vocabulary, FileHistory>>,
    is_printing_shown: bool,
    /// What has been printed on the screen's current line, which the editor would draw over.
    unfinished_line: String,
}

impl LineEditor {
    pub fn new(mut console: JobConsole<'static>) -> Self {
        console.print_to(Stream::Out, true);
        let editor = io::stdin().is_terminal().then(new_editor).and_then(Result::ok);
        if editor.is_some() {
            let version = env!("CARGO_PKG_VERSION");
            console.note(&format!("g2D on gfxc {version}. Tab completes, and `quit` leaves."));
            console.note("`snapshot()` saves the picture, and `help` lists the built-ins.");
        }
        let is_printing_shown = Stream::Out.is_terminal();
        Self { console, editor, is_printing_shown, unfinished_line: String::new() }
    }

    /// The terminal, at the start of a line.
    pub fn console(&mut self) -> &mut JobConsole<'static> {
        if !std::mem::take(&mut self.unfinished_line).is_empty() {
            self.console.prepare_for_typing();
            self.console.write(Stream::Out, b"\n");
        }
        &mut self.console
    }

    /// Takes note that the terminal itself has shown a Ctrl-C, in the middle of a line.
    pub fn after_interrupt(&mut self) {
        if self.editor.is_some() && self.is_printing_shown {
            self.unfinished_line += "^C";
        }
    }

    pub fn into_console(self) -> JobConsole<'static> {
        self.console
    }

    /// As many lines as make a whole entry, or `None` at the end of the input. Ctrl-C starts over.
    pub fn read_entry(&mut self, control: &Control) -> Result<Option<String>, Failure> {
        let mut entry = String::new();
        loop {
            match self.prompt(if entry.is_empty() { PROMPT } else { CONTINUATION_PROMPT }, control)
            {
                Ok(Some(line)) if entry.is_empty() && line.trim().is_empty() => {}
                Ok(Some(line)) => {
                    entry += &line;
                    if !Session::is_incomplete(&entry) {
                        self.remember(&entry);
                        return Ok(Some(entry));
                    }
                    entry.push('\n');
                }
                // The compiler says what an unfinished entry lacks.
                Ok(None) => return Ok(entry.pop().map(|_| entry)),
                Err(Stop::Fault(fault)) => {
                    return Err(Failure::unreadable("input", fault.message()));
                }
                Err(_) => {
                    entry.clear();
                    control.resume();
                }
            }
        }
    }

    fn prompt(&mut self, prompt: &str, control: &Control) -> Result<Option<String>, Stop> {
        let Some(editor) = &mut self.editor else { return self.console.read_line(control) };
        self.console.prepare_for_typing();
        match editor.readline(prompt) {
            Ok(line) => Ok(Some(line)),
            Err(ReadlineError::Interrupted) => Err(Stop::Cancelled),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                self.console.note("that wasn't UTF-8");
                Err(Stop::Cancelled)
            }
            Err(_) => Ok(None),
        }
    }

    fn remember(&mut self, entry: &str) {
        let Some(editor) = &mut self.editor else { return };
        if let Some(vocabulary) = editor.helper_mut() {
            vocabulary.learn(entry);
        }
        // A history that can't be kept is no reason to stop.
        _ = editor.add_history_entry(entry);
        _ = history_file().map(|path| editor.append_history(&path));
    }
}

impl Console for LineEditor {
    fn print(&mut self, text: &str, control: &Control) -> Result<(), Stop> {
        if self.is_printing_shown {
            let last_line = text.rsplit('\n').next().unwrap_or_default();
            if last_line.len() < text.len() {
                self.unfinished_line.clear();
            }
            if self.unfinished_line.len() <= LONGEST_PROMPT {
                self.unfinished_line += last_line;
            }
        }
        self.console.print(text, control)
    }

    fn read_line(&mut self, control: &Control) -> Result<Option<String>, Stop> {
        if self.unfinished_line.len() > LONGEST_PROMPT {
            self.console();
        }
        let prompt = std::mem::take(&mut self.unfinished_line);
        self.prompt(&prompt, control)
    }
}

fn new_editor() -> rustyline::Result<Editor<Vocabulary, FileHistory>> {
    let config = Config::builder()
        .behavior(Behavior::PreferTerm)
        .completion_type(CompletionType::List)
        .max_history_size(HISTORY_ENTRIES)?;
    let mut editor = Editor::with_config(config.build())?;
    editor.set_helper(Some(Vocabulary::new()));
    // There is none the first time.
    _ = history_file().map(|path| editor.load_history(&path));
    Ok(editor)
}

fn history_file() -> Option<PathBuf> {
    Some(std::env::home_dir()?.join(".gfxc_history"))
}
