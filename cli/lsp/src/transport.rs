//! Messages on standard input and output.
//!
//! `lsp_server` has a transport too, but it ends at the first malformed message and can't show
//! what is waiting.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Request, RequestId};
use lsp_types::notification::{Cancel, Notification};
use serde_json::{Value, json};

use crate::{json, process};

/// How often an idle server looks whether the editor's process is still there.
const POLL_INTERVAL: Duration = Duration::from_secs(1);

/// The connection to the editor.
pub struct Transport {
    incoming: Receiver<serde_json::Result<Message>>,
    waiting: VecDeque<serde_json::Result<Message>>,
    editor_process: Option<u32>,
    last_request: i32,
}

impl Transport {
    /// Reads on a thread of its own, so that an editor never blocks on a busy server.
    pub fn stdio() -> io::Result<Self> {
        let (sender, incoming) = mpsc::channel();
        std::thread::Builder::new().name("lsp reader".into()).spawn(move || {
            let mut input = io::stdin().lock();
            std::iter::from_fn(|| read_body(&mut input))
                .try_for_each(|body| sender.send(serde_json::from_str(&json::mend(&body))))
        })?;
        Ok(Self { incoming, waiting: VecDeque::new(), editor_process: None, last_request: 0 })
    }

    /// Takes the end of a process for the end of the input, which the editor's other children may
    /// hold open. An id that is unknown even now is from another container or machine.
    pub fn end_with_process(&mut self, id: u32) {
        if self.editor_process.is_none() && process::exists(id) {
            self.editor_process = Some(id);
        }
    }

    /// The next well-formed message, or `None` at the end of the input.
    pub fn receive(&mut self) -> io::Result<Option<Message>> {
        while let Some(next) = self.waiting.pop_front().or_else(|| self.wait()) {
            match next {
                Ok(message) => return Ok(Some(message)),
                Err(error) => reject(&error)?,
            }
        }
        Ok(None)
    }

    fn wait(&self) -> Option<serde_json::Result<Message>> {
        let Some(editor) = self.editor_process else { return self.incoming.recv().ok() };
        loop {
            match self.incoming.recv_timeout(POLL_INTERVAL) {
                Err(RecvTimeoutError::Timeout) if process::exists(editor) => {}
                received => return received.ok(),
            }
        }
    }

    /// Whether every message so far has been received.
    pub fn is_idle(&mut self) -> bool {
        self.waiting.extend(self.incoming.try_iter());
        self.waiting.iter().all(Result::is_err)
    }

    /// Whether the editor has already withdrawn a request.
    pub fn is_cancelled(&mut self, id: &RequestId) -> bool {
        self.waiting.extend(self.incoming.try_iter());
        self.waiting.iter().flatten().any(|message| {
            matches!(message, Message::Notification(notification)
                if notification.method == Cancel::METHOD
                    && notification.params.get("id") == Some(&json!(id)))
        })
    }

    /// Sends a message.
    pub fn send(&self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut io::stdout().lock())
    }

    /// Sends a request whose response doesn't matter.
    pub fn request(&mut self, method: &str, params: Value) -> io::Result<()> {
        self.last_request = self.last_request.wrapping_add(1);
        self.send(Request::new(self.last_request.into(), method.into(), params))
    }
}

/// Answers what isn't a message. The answer has a null id, which [`Message`] can't express.
fn reject(error: &serde_json::Error) -> io::Result<()> {
    let code = if error.is_data() { ErrorCode::InvalidRequest } else { ErrorCode::ParseError };
    let error = json!({ "code": code as i32, "message": error.to_string() });
    let body = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    let mut output = io::stdout().lock();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

/// The body of the next message. Whatever stands before a length header is skipped, which finds
/// the way back after a damaged message.
fn read_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            length = digits.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            return input.take(length).read_to_end(&mut body).ok().map(|_| body);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bodies(mut input: &[u8]) -> Vec<String> {
        std::iter::from_fn(|| String::from_utf8(read_body(&mut input)?).ok()).collect()
    }

    #[test]
    fn other_headers_are_skipped() {
        let input = b"content-length: 2\r\nContent-Type: x\r\n\r\n{}Content-Length: 1\r\n\r\n7";
        assert_eq!(bodies(input), ["{}", "7"]);
    }

    #[test]
    fn reading_resumes_after_a_damaged_header() {
        let input = b"Content-Length: many\r\n\r\n{\xff}Content-Length: 2\r\n\r\n{}";
        assert_eq!(bodies(input), ["{}"]);
    }

    #[test]
    fn a_length_is_not_trusted_with_memory() {
        assert_eq!(bodies(b"Content-Length: 999999999999999999\r\n\r\n{}"), ["{}"]);
    }
}
