//! A small editor. In the text of a buffer, `‸` marks the cursor.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::{Value, json};

use crate::support::Folder;

/// Only there to turn a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Editor {
    pub folder: Folder,
    server: Child,
    incoming: Receiver<Value>,
    last_id: u32,
    /// The `textDocument` and `position` of the last cursor.
    pub cursor: Value,
    /// The latest diagnostics for each URI.
    shown: HashMap<String, Vec<Value>>,
}

impl Editor {
    /// Starts a server and tells it nothing.
    pub fn spawn(folder: Folder) -> Self {
        Self::spawn_with(folder, &[])
    }

    pub fn spawn_with(folder: Folder, options: &[&str]) -> Self {
        let mut command = folder.command(["lsp"]);
        command.args(options);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|each| sender.send(each))
        });
        Self { folder, server, incoming, last_id: 0, cursor: json!({}), shown: HashMap::new() }
    }

    /// An editor with the capabilities that most have.
    pub fn start(folder: Folder) -> Self {
        let mut editor = Self::spawn(folder);
        editor.initialize(json!({ "textDocument": {
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "hover": { "contentFormat": ["markdown"] },
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1] } },
        } }));
        editor
    }

    /// An editor with one unsaved buffer.
    pub fn with(name: &str, text: &str) -> Self {
        let mut editor = Self::start(Folder::empty());
        editor.open(name, text);
        editor
    }

    /// Gives the server's capabilities.
    pub fn initialize(&mut self, capabilities: Value) -> Value {
        let params = json!({ "rootUri": self.uri(""), "capabilities": capabilities });
        let response = self.request("initialize", params);
        self.notify("initialized", json!({}));
        response["result"]["capabilities"].clone()
    }

    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.into();
        }
        // The least that editors escape.
        const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'#').add(b'%').add(b'?');
        let path = self.folder.path(name).to_string_lossy().replace('\\', "/");
        format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED))
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    pub fn receive(&mut self) -> Value {
        let message = self.incoming.recv_timeout(PATIENCE).unwrap();
        if message["method"] == "textDocument/publishDiagnostics" {
            let params = &message["params"];
            self.shown.insert(text(&params["uri"]).into(), list(&params["diagnostics"]).into());
        }
        message
    }

    /// Gives the whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        let id = self.last_id;
        let request = json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params });
        self.send(&request.to_string());
        let is_response = |message: &Value| message["id"] == id && message["method"].is_null();
        std::iter::repeat_with(|| self.receive()).find(is_response).unwrap()
    }

    /// The parameters of the server's next message with a method.
    pub fn expect(&mut self, method: &str) -> Value {
        let mut messages = std::iter::repeat_with(|| self.receive());
        messages.find(|message| message["method"] == method).unwrap()["params"].take()
    }

    pub fn open(&mut self, name: &str, marked: &str) {
        self.open_as("", name, marked);
    }

    pub fn open_as(&mut self, language: &str, name: &str, marked: &str) {
        let (uri, text) = (self.uri(name), self.place_cursor(name, marked));
        let document = json!({ "uri": uri, "languageId": language, "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Replaces a whole buffer.
    pub fn retype(&mut self, name: &str, marked: &str) {
        let text = self.place_cursor(name, marked);
        self.change(name, json!([{ "text": text }]));
    }

    pub fn change(&mut self, name: &str, changes: Value) {
        let document = json!({ "uri": self.uri(name), "version": 2 });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
    }

    pub fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    fn place_cursor(&mut self, name: &str, marked: &str) -> String {
        let (before, after) = marked.split_once('‸').unwrap_or((marked, ""));
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": column });
        self.cursor = json!({ "textDocument": { "uri": self.uri(name) }, "position": position });
        format!("{before}{after}")
    }

    /// The response to a `textDocument/` request at the cursor, with further parameters.
    pub fn try_ask(&mut self, feature: &str, mut params: Value) -> Value {
        params.as_object_mut().unwrap().extend(self.cursor.as_object().unwrap().clone());
        self.request(&format!("textDocument/{feature}"), params)
    }

    #[track_caller]
    pub fn ask_with(&mut self, feature: &str, params: Value) -> Value {
        let response = self.try_ask(feature, params);
        response.get("result").unwrap_or_else(|| panic!("{feature}: {response}")).clone()
    }

    #[track_caller]
    pub fn ask(&mut self, feature: &str) -> Value {
        self.ask_with(feature, json!({}))
    }

    /// What a file shows, once the server has caught up.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.request("$/catchUp", Value::Null);
        self.shown.get(&self.uri(name)).cloned().unwrap_or_default()
    }

    /// Each error that a file shows, as its code and range.
    pub fn errors(&mut self, name: &str) -> Vec<String> {
        let errors = self.diagnostics(name).into_iter().filter(|each| each["severity"] == 1);
        errors.map(|each| format!("{} {}", text(&each["code"]), range(&each["range"]))).collect()
    }

    pub fn completions(&mut self) -> Vec<String> {
        list(&self.ask("completion")).iter().map(|item| text(&item["label"]).into()).collect()
    }

    pub fn hover(&mut self) -> String {
        text(&self.ask("hover")["contents"]["value"]).into()
    }

    /// The active signature, and the number of the active parameter.
    pub fn signature(&mut self) -> Option<(String, u64)> {
        let help = self.ask("signatureHelp");
        let active = &help["signatures"][help["activeSignature"].as_u64()? as usize];
        Some((text(&active["label"]).into(), help["activeParameter"].as_u64()?))
    }

    pub fn definition(&mut self) -> String {
        let location = self.ask("definition");
        self.place(text(&location["uri"]), &location["range"])
    }

    pub fn references(&mut self) -> Vec<String> {
        let found =
            self.ask_with("references", json!({ "context": { "includeDeclaration": true } }));
        list(&found).iter().map(|each| self.place(text(&each["uri"]), &each["range"])).collect()
    }

    /// The places that a rename replaces, or why it is refused.
    pub fn rename(&mut self, new_name: &str) -> Result<Vec<String>, String> {
        let response = self.try_ask("rename", json!({ "newName": new_name }));
        let Some(changes) = response["result"]["changes"].as_object() else {
            return Err(text(&response["error"]["message"]).into());
        };
        let mut places = Vec::new();
        for (uri, edits) in changes {
            assert!(list(edits).iter().all(|edit| edit["newText"] == new_name));
            places.extend(list(edits).iter().map(|edit| self.place(uri, &edit["range"])));
        }
        places.sort();
        Ok(places)
    }

    fn place(&self, uri: &str, at: &Value) -> String {
        let name = uri.strip_prefix(&self.uri("")).unwrap().trim_start_matches('/');
        format!("{name} {}", range(at))
    }

    /// Closes the server's input, and gives its exit status and standard error.
    pub fn leave(&mut self) -> (i32, String) {
        drop(self.server.stdin.take());
        self.outcome()
    }

    /// Waits for the server to end by itself.
    pub fn outcome(&mut self) -> (i32, String) {
        let end =
            std::iter::repeat_with(|| self.incoming.recv_timeout(PATIENCE)).find_map(Result::err);
        assert_eq!(end, Some(mpsc::RecvTimeoutError::Disconnected));
        let mut log = String::new();
        self.server.stderr.take().unwrap().read_to_string(&mut log).unwrap();
        (self.server.wait().unwrap().code().unwrap(), log)
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let header = output.lines().next()?.unwrap();
    let length = header.strip_prefix("Content-Length: ").unwrap().parse().unwrap();
    assert_eq!(output.lines().next()?.unwrap(), "");
    let mut body = vec![0; length];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}

#[track_caller]
pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("expected a string, got {value}"))
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("expected a list, got {value}"))
}

/// A range as `line:start-end`, counted from 0 as the protocol does.
pub fn range(range: &Value) -> String {
    let (start, end) = (&range["start"], &range["end"]);
    assert_eq!(start["line"], end["line"]);
    format!("{}:{}-{}", start["line"], start["character"], end["character"])
}

/// The protocol's form of a range.
pub fn span(start: [u32; 2], end: [u32; 2]) -> Value {
    let position = |[line, character]: [u32; 2]| json!({ "line": line, "character": character });
    json!({ "start": position(start), "end": position(end) })
}
