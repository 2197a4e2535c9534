//! All the text of one program: what it prints and reads, and what gfxc says about it.

use std::io::{self, ErrorKind};
use std::time::{Duration, Instant};

use clap::ColorChoice;
use gfxc_driver::Console;
use gfxc_driver::report::{Reporter, sanitize_line, sanitize_text};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::failure::{Failure, describe};
use gfxc_ir::runtime::{Control, Stop};
use gfxc_ir::source::Sources;

use super::args::MessageArgs;
use super::batch::OutputTurn;
use super::status::{self, ExitStatus};
use super::stdin::Lines;
use super::stdio::{self, Stream};

const BUFFER_BYTES: usize = 32 << 10;
/// Printing goes out at once, unless there is more of it than this in a [`BURST`].
const UNBUFFERED_PRINTS: u32 = 100;
const BURST: Duration = Duration::from_millis(100);

pub(super) struct JobConsole<'a> {
    pub messages: MessageArgs,
    /// Its place in a batch. The programs of a batch have no input.
    turn: Option<OutputTurn<'a>>,
    printing: Printing,
    input: Lines,
    /// Why standard output takes no more.
    error: Option<io::Error>,
}

struct Printing {
    stream: Stream,
    is_terminal: bool,
    is_trusted: bool,
    is_mid_line: bool,
    /// The program's name, until it has been shown.
    heading: Option<String>,
    buffer: Vec<u8>,
    burst_start: Instant,
    burst_prints: u32,
}

impl<'a> JobConsole<'a> {
    pub fn new(messages: MessageArgs) -> Self {
        let printing = Printing {
            stream: Stream::Out,
            is_terminal: false,
            is_trusted: true,
            is_mid_line: false,
            heading: None,
            buffer: Vec::new(),
            burst_start: Instant::now(),
            burst_prints: 0,
        };
        Self { messages, turn: None, printing, input: Lines::default(), error: None }
    }

    pub fn in_turn(self, turn: OutputTurn<'a>) -> Self {
        Self { turn: Some(turn), ..self }
    }

    /// Returns once the programs before this one have ended.
    pub fn wait_for_turn(&self) {
        self.turn.iter().for_each(OutputTurn::wait);
    }

    /// Sets where the program's printing goes. Only a trusted one may send a terminal escape codes.
    pub fn print_to(&mut self, stream: Stream, is_trusted: bool) {
        self.printing.stream = stream;
        self.printing.is_terminal = stream.is_terminal();
        self.printing.is_trusted = is_trusted;
    }

    /// Has the program's first printing come under its name, if a person is reading both.
    pub fn head_printing(&mut self, name: &str) {
        let is_shown = self.printing.is_terminal && Stream::Error.is_terminal();
        self.printing.heading = is_shown.then(|| format!("==> {name} <=="));
    }

    /// Writes at once, after what the program has printed.
    pub fn write(&mut self, stream: Stream, bytes: &[u8]) {
        self.end_printed_line();
        self.send(stream, bytes);
    }

    /// Says something on standard error, unless `-q` was given.
    pub fn note(&mut self, line: &str) {
        if !self.messages.quiet {
            self.write(Stream::Error, (sanitize_line(line) + "\n").as_bytes());
        }
    }

    pub fn report(&mut self, stream: Stream, diagnostics: &[Diagnostic], sources: &Sources) {
        if !diagnostics.is_empty() {
            self.write(stream, self.reporter().diagnostics(diagnostics, sources).as_bytes());
        }
    }

    pub fn report_failure(&mut self, failure: &Failure) {
        self.write(Stream::Error, self.reporter().failure(failure).as_bytes());
    }

    /// Shows what has been printed. On a terminal, the user's Enter will end its last line.
    pub fn prepare_for_typing(&mut self) {
        self.flush();
        self.printing.is_mid_line &= !self.printing.is_terminal;
    }

    /// Whether nobody is reading standard output any more.
    pub fn is_closed(&self) -> bool {
        self.error.is_some()
    }

    /// Writes what is still due, and gives the exit status.
    pub fn conclude(mut self, result: Result<ExitStatus, Failure>) -> ExitStatus {
        self.flush();
        if self.printing.is_terminal {
            self.end_printed_line();
        }
        let failure = self.error.as_ref().and_then(stdout_failure);
        let result = result.and_then(|status| failure.map_or(Ok(status), Err));
        result.unwrap_or_else(|failure| {
            self.report_failure(&failure);
            status::of(&failure)
        })
    }

    pub fn reporter(&self) -> Reporter {
        let color = match self.messages.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                    && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
                    && Stream::Error.is_terminal()
            }
        };
        Reporter { format: self.messages.diagnostic_format, color }
    }

    /// Flushes, and keeps what follows on standard error off a line that the program has started.
    fn end_printed_line(&mut self) {
        self.flush();
        let Printing { stream, is_terminal, .. } = self.printing;
        if std::mem::take(&mut self.printing.is_mid_line)
            && (stream == Stream::Error || (is_terminal && Stream::Error.is_terminal()))
        {
            self.send(Stream::Error, b"\n");
        }
    }

    pub fn flush(&mut self) {
        let mut buffer = std::mem::take(&mut self.printing.buffer);
        self.send(self.printing.stream, &buffer);
        buffer.clear();
        self.printing.buffer = buffer;
    }

    fn send(&mut self, stream: Stream, bytes: &[u8]) {
        if bytes.is_empty() {
            return;
        }
        let result = match &mut self.turn {
            Some(turn) => turn.write(stream, bytes),
            None => stdio::write(stream, bytes),
        };
        if stream == Stream::Out || stream == self.printing.stream {
            self.error = self.error.take().or(result.err());
        }
    }
}

/// A closed pipe is no failure.
pub(super) fn stdout_failure(error: &io::Error) -> Option<Failure> {
    (error.kind() != ErrorKind::BrokenPipe)
        .then(|| Failure::unwritable("standard output".as_ref(), describe(error)))
}

impl Printing {
    fn is_due(&mut self) -> bool {
        if self.burst_start.elapsed() > BURST {
            (self.burst_start, self.burst_prints) = (Instant::now(), 0);
        }
        self.burst_prints += 1;
        self.is_terminal
            || self.burst_prints <= UNBUFFERED_PRINTS
            || self.buffer.len() >= BUFFER_BYTES
    }
}

impl Console for JobConsole<'_> {
    fn print(&mut self, text: &str, control: &Control) -> Result<(), Stop> {
        if let Some(heading) = self.printing.heading.take() {
            self.note(&heading);
        }
        let printing = &mut self.printing;
        if printing.is_terminal && !printing.is_trusted {
            printing.buffer.extend(sanitize_text(text).as_bytes());
        } else {
            printing.buffer.extend(text.as_bytes());
        }
        if !text.is_empty() {
            printing.is_mid_line = !text.ends_with('\n');
        }
        if printing.is_due() {
            if let Some(turn) = &self.turn {
                turn.wait_for_room(control)?;
            }
            self.flush();
        }
        if self.is_closed() { Err(Stop::Cancelled) } else { Ok(()) }
    }

    fn read_line(&mut self, control: &Control) -> Result<Option<String>, Stop> {
        if self.turn.is_some() {
            return Ok(None);
        }
        self.prepare_for_typing();
        stdio::while_typing(|| self.input.next(control))
    }
}
