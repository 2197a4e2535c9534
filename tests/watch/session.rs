//! A running `gfxc watch`, and a client for its server.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::support::{Folder, Picture};

/// Only there to turn a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

/// It is killed when this is dropped.
pub struct Session {
    pub folder: Folder,
    pub child: Child,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub head: String,
    pub body: Vec<u8>,
}

/// Asks until there is an answer.
#[track_caller]
pub fn eventually<T>(mut ask: impl FnMut() -> Result<T, String>) -> T {
    let start = Instant::now();
    loop {
        match ask() {
            Ok(answer) => return answer,
            Err(why) => assert!(start.elapsed() < PATIENCE, "gave up waiting: {why}"),
        }
        thread::sleep(Duration::from_millis(10));
    }
}

impl Session {
    /// Watches one program, and returns when it has run.
    pub fn of(name: &str, source: &str) -> Self {
        Self::start(Folder::with(name, source), name)
    }

    /// Runs `gfxc watch` with the words of `line`, and returns when the program has run.
    pub fn start(folder: Folder, line: &str) -> Self {
        let command = folder.command(["watch", "--port", "0"].into_iter().chain(line.split(' ')));
        let session = Self::spawn(folder, command);
        session.state_when(|_| true);
        session
    }

    /// Its output goes to files beside the program, which must not count as saves.
    pub fn spawn(folder: Folder, mut command: Command) -> Self {
        let log = |name| File::create(folder.path(name)).unwrap();
        command.stdin(Stdio::piped()).stdout(log("stdout")).stderr(log("stderr"));
        Self { child: command.spawn().unwrap(), folder }
    }

    pub fn log(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.folder.read(name)).into_owned()
    }

    /// Waits until standard error has said `text` this many times.
    #[track_caller]
    pub fn until_said(&self, text: &str, times: usize) {
        eventually(|| {
            let said = self.log("stderr");
            if said.matches(text).count() >= times { Ok(()) } else { Err(said) }
        });
    }

    pub fn address(&self) -> String {
        self.until_said("/\n", 1);
        self.log("stderr").split('/').nth(2).unwrap().into()
    }

    pub fn save(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.folder.path(name), contents).unwrap();
    }

    pub fn save_by_rename(&self, name: &str, contents: impl AsRef<[u8]>) {
        self.save("new.tmp", contents);
        fs::rename(self.folder.path("new.tmp"), self.folder.path(name)).unwrap();
    }

    /// Sends a request line such as `GET /` with exactly these headers.
    pub fn request(&self, line: &str, headers: &[&str]) -> Reply {
        let mut stream = TcpStream::connect(self.address()).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let headers: String = headers.iter().map(|header| format!("{header}\r\n")).collect();
        let request = format!("{line} HTTP/1.1\r\n{headers}Connection: close\r\n\r\n");
        stream.write_all(request.as_bytes()).unwrap();
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).unwrap();
        let body = bytes.split_off(bytes.windows(4).position(|w| w == b"\r\n\r\n").unwrap() + 4);
        let head = String::from_utf8(bytes).unwrap();
        Reply { status: head[9..12].parse().unwrap(), head, body }
    }

    pub fn ask(&self, line: &str) -> Reply {
        self.request(line, &["Host: localhost"])
    }

    #[track_caller]
    pub fn get(&self, path: &str) -> Vec<u8> {
        let Reply { status, body, .. } = self.ask(&format!("GET {path}"));
        assert_eq!(status, 200, "{}", String::from_utf8_lossy(&body));
        body
    }

    #[track_caller]
    pub fn json(&self, path: &str) -> Value {
        serde_json::from_slice(&self.get(path)).unwrap()
    }

    /// The last picture of those that the page shows.
    #[track_caller]
    pub fn picture(&self) -> Picture {
        Picture::decode(&self.get("/picture.png"))
    }

    #[track_caller]
    fn wait_for(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        eventually(|| match self.json("/state") {
            state if is_wanted(&state) => Ok(state),
            state => Err(state.to_string()),
        })
    }

    /// Waits for a finished run like this.
    #[track_caller]
    pub fn state_when(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        self.wait_for(|state| !state["report"].is_null() && is_wanted(state))
    }

    /// Waits for a run that has printed this and is still going.
    #[track_caller]
    pub fn until_running(&self, printed: &str) {
        self.wait_for(|state| state["report"].is_null() && state["printed"] == printed);
    }

    /// Waits for a run that fails with this in its first error.
    #[track_caller]
    pub fn until_error(&self, text: &str) -> Value {
        let error = |state: &Value| state["report"]["errors"][0].as_str().map(without_colors);
        self.state_when(|state| error(state).is_some_and(|error| error.contains(text)))
    }

    /// Waits for a run that goes well and has a picture like this.
    #[track_caller]
    pub fn until_picture(&self, is_wanted: impl Fn(&Picture) -> bool) -> Value {
        self.state_when(|state| {
            let png = self.ask(&format!("GET /picture.png?run={}", state["pictures"]["run"]));
            state["report"]["is_good"] == true
                && png.status == 200
                && is_wanted(&Picture::decode(&png.body))
        })
    }

    #[track_caller]
    pub fn until_width(&self, width: u32) -> Value {
        self.until_picture(|picture| picture.width == width)
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn without_colors(report: &str) -> String {
    format!("m{report}").split('\x1b').map(|run| run.split_once('m').unwrap().1).collect()
}
