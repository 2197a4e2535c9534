//! The driver of gfxc for a browser.
//!
//! A worker of the page sends a request: JSON, with the bytes of any files. It gets any number of
//! events and then one reply. `page/driver/protocol.js` has the same types.

#[cfg(target_family = "wasm")]
mod abi;
mod assist;
mod languages;
mod place;
mod problem;
mod project;
mod run;
#[cfg(test)]
mod tests;
mod viewing;

use std::time::Duration;

use gfxc_driver::Platform;
use gfxc_driver::text::decode_source;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use assist::Question;
use project::Project;
use viewing::{Inquiry, Viewing};

/// The worker that the module runs in.
pub trait Worker: Platform {
    /// Passes on a message, with the bytes of a file if it is about one.
    fn send(&self, message: &Value, bytes: &[u8]);
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Request {
    /// What the editor and the manual need to know of each language.
    Languages,
    /// A question about the file called `file`.
    Assist { project: Project, file: String, question: Question },
    /// Runs a program for at most so many seconds, with an event for each thing that it outputs.
    Run { project: Project, seconds: u32 },
    /// Names the run that inquiries are about.
    View { project: Project },
    /// A question about a picture of that run.
    Inquire { inquiry: Inquiry },
    /// The RGBA bytes of the picture that is attached.
    DecodePicture,
    /// The text of the file that is attached, however an editor saved it.
    DecodeText,
}

/// The result of a request.
#[derive(Default)]
struct Reply {
    value: Value,
    bytes: Vec<u8>,
}

impl Reply {
    fn of(value: impl Serialize) -> Self {
        Self { value: json!(value), bytes: Vec::new() }
    }

    fn file(bytes: Vec<u8>) -> Self {
        Self { value: Value::Null, bytes }
    }
}

/// Answers the requests of one worker.
pub struct Service {
    worker: &'static dyn Worker,
    viewing: Option<Viewing>,
}

impl Service {
    /// A service that sends its messages to `worker`.
    pub fn new(worker: &'static dyn Worker) -> Self {
        Self { worker, viewing: None }
    }

    /// Carries out a request. The last message that it sends is a `reply` or a `refusal`.
    pub fn handle(&mut self, request: &[u8], attachments: Vec<Vec<u8>>) {
        let request = serde_json::from_slice(request).map_err(|error| error.to_string());
        match request.and_then(|request| self.answer(request, attachments)) {
            Ok(Reply { value, bytes }) => {
                self.worker.send(&json!({ "kind": "reply", "value": value }), &bytes);
            }
            Err(why) => self.worker.send(&json!({ "kind": "refusal", "why": why }), &[]),
        }
    }

    fn answer(&mut self, request: Request, attachments: Vec<Vec<u8>>) -> Result<Reply, String> {
        match request {
            Request::Languages => Ok(Reply::of(languages::describe())),
            Request::Assist { project, file, question } => {
                assist::answer(&project.with(attachments), &file, question).map(Reply::of)
            }
            Request::Run { project, seconds } => {
                let time_limit = Duration::from_secs(seconds.into());
                Ok(Reply::of(run::run(&project.with(attachments), time_limit, self.worker)))
            }
            Request::View { project } => {
                self.viewing = Some(Viewing::new(project.with(attachments), self.worker));
                Ok(Reply::default())
            }
            Request::Inquire { inquiry } => {
                self.viewing.as_mut().ok_or("no run is being viewed")?.answer(inquiry)
            }
            Request::DecodeText => {
                let file = attachments.first().ok_or("no file is attached")?;
                decode_source(&file[..]).map(Reply::of).map_err(|error| error.to_string())
            }
            Request::DecodePicture => {
                let file = attachments.first().ok_or("no picture is attached")?;
                let image = gfxc_codecs::decode(file, project::MEMORY_LIMIT)
                    .map_err(|error| error.to_string())?;
                Ok(Reply::file(image.pixels.iter().flat_map(|it| it.to_le_bytes()).collect()))
            }
        }
    }
}
