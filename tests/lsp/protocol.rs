//! Sessions, buffers, positions, and input that is wrong.

use serde_json::{Value, json};

use super::editor::{Editor, span, text};
use crate::support::Folder;

const FEATURES: [&str; 12] = [
    "completion",
    "signatureHelp",
    "hover",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "rename",
    "documentSymbol",
    "documentColor",
    "colorPresentation",
    "codeAction",
];

/// Each feature must answer, or refuse with a reason.
fn ask_everything(editor: &mut Editor) {
    let cursor = &editor.cursor["position"];
    let params = json!({
        "range": { "start": cursor, "end": cursor },
        "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false },
        "newName": "other",
        "color": { "red": 2, "green": -1, "blue": 0.5, "alpha": 1 },
    });
    for feature in FEATURES {
        let response = editor.try_ask(feature, params.clone());
        let is_refusal = response["error"]["code"] == -32803;
        assert!(is_refusal || response.get("result").is_some(), "{feature}: {response}");
    }
}

/// A frontend's panic doesn't end the server, but it does show in the log.
#[track_caller]
fn leave_cleanly(mut editor: Editor) {
    editor.request("shutdown", Value::Null);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.leave(), (0, String::new()));
}

#[test]
fn a_session_has_a_beginning_and_an_end() {
    let mut editor = Editor::spawn(Folder::empty());
    assert_eq!(editor.request("shutdown", Value::Null)["error"]["code"], -32002);
    assert_eq!(editor.initialize(json!({}))["positionEncoding"], "utf-16");
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(editor.try_ask("hover", json!({}))["error"]["code"], -32600);
    leave_cleanly(editor);
}

#[test]
fn leaving_without_a_shutdown_is_a_failure() {
    assert_eq!(Editor::start(Folder::empty()).leave().0, 1);
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_the_editors_process() {
    for is_option in [true, false] {
        let mut process = std::process::Command::new("sleep").arg("600").spawn().unwrap();
        let option = format!("--clientProcessId={}", process.id());
        let options = if is_option { vec!["--stdio", &option] } else { Vec::new() };
        let mut editor = Editor::spawn_with(Folder::empty(), &options);
        let id = (!is_option).then_some(process.id());
        editor.request("initialize", json!({ "processId": id, "capabilities": {} }));
        process.kill().unwrap();
        process.wait().unwrap();
        assert_eq!(editor.outcome().0, 1);
    }
}

#[test]
fn a_process_id_from_another_machine_is_not_watched() {
    let mut editor = Editor::spawn_with(Folder::empty(), &["--clientProcessId", "2147483647"]);
    editor.initialize(json!({}));
    // Longer than the server waits between looks at the process.
    std::thread::sleep(std::time::Duration::from_millis(1500));
    leave_cleanly(editor);
}

#[test]
fn diagnostics_arrive_unasked_and_nothing_runs() {
    let program = "print(\"ran\") circle(1, 1, 1) fill() snapshot(\"a.png\") while (true) {}";
    let mut editor = Editor::with("a.g2d", program);
    let message = editor.receive();
    assert_eq!(message["method"], "textDocument/publishDiagnostics");
    assert_eq!(message["params"]["version"], 1);
    assert_eq!(editor.folder.files(), [""; 0]);
    leave_cleanly(editor);
}

#[test]
fn columns_are_utf16_unless_negotiated() {
    for (offered, chosen, columns) in [
        (json!(null), "utf-16", "13-17"),
        (json!(["utf-7", "utf-8", "utf-16"]), "utf-8", "16-20"),
        (json!(["utf-32"]), "utf-32", "12-16"),
    ] {
        let mut editor = Editor::spawn(Folder::empty());
        let server = editor.initialize(json!({ "general": { "positionEncodings": offered } }));
        assert_eq!(server["positionEncoding"], chosen);
        editor.open("a.g2d", "print(\"😀é\", nope)");
        assert_eq!(editor.errors("a.g2d"), [format!("E0105 0:{columns}")]);
    }
}

#[test]
fn edits_apply_in_order_whatever_the_line_ends() {
    let mut editor = Editor::with("a.g2d", "#!/usr/bin/env gfxc\r\na := 1\r\nprint(\"😀\", b)\r\n");
    assert_eq!(editor.errors("a.g2d"), ["E0105 2:12-13"]);
    let changes = json!([
        { "range": span([1, 0], [1, 0]), "text": "\r\n" },
        { "range": span([3, 12], [3, 13]), "text": "a, c" },
    ]);
    editor.change("a.g2d", changes);
    assert_eq!(editor.errors("a.g2d"), ["E0105 3:15-16"]);
    editor.close("a.g2d");
    assert_eq!(editor.errors("a.g2d"), [""; 0]);
}

#[test]
fn after_a_burst_of_changes_the_last_one_shows() {
    let mut editor = Editor::with("a.g2d", "");
    for indent in 0..200 {
        editor.retype("a.g2d", &format!("{}print(nope)", " ".repeat(indent)));
    }
    assert_eq!(editor.errors("a.g2d"), ["E0105 0:205-209"]);
}

#[test]
fn the_language_comes_from_the_editor_or_else_the_extension() {
    let mut editor = Editor::start(Folder::empty());
    editor.open_as("g2d", "untitled:Untitled-1", "print(nope)");
    editor.open_as("plaintext", "my art/é 100%.G2D", "print(nope)");
    editor.open_as("plaintext", "notes.txt", "print(nope)");
    assert_eq!(editor.errors("untitled:Untitled-1"), ["E0105 0:6-10"]);
    assert_eq!(editor.errors("my art/é 100%.G2D"), ["E0105 0:6-10"]);
    assert_eq!(editor.errors("notes.txt"), [""; 0]);
    ask_everything(&mut editor);
}

#[test]
fn malformed_messages_are_answered_and_survived() {
    let mut editor = Editor::start(Folder::empty());
    editor.send("{ not json");
    assert_eq!(editor.receive()["error"]["code"], -32700);
    editor.send("[1]");
    assert_eq!(editor.receive()["error"]["code"], -32600);
    editor.write(b"\xff\xfe no header\r\n\r\n");
    editor.notify("textDocument/didOpen", json!({ "textDocument": 7 }));
    assert!(text(&editor.receive()["params"]["message"]).contains("didOpen"));
    assert_eq!(editor.request("textDocument/hover", json!([]))["error"]["code"], -32602);
    assert_eq!(editor.request("no/such", json!({}))["error"]["code"], -32601);
    editor.retype("never opened.g2d", "x");

    editor.open("a.g2d", "print(1)");
    editor.change("a.g2d", json!([{ "range": span([u32::MAX, 9], [0, 99]), "text": "\nnope" }]));
    assert_eq!(editor.errors("a.g2d"), ["E0105 1:0-4"]);
    editor.cursor["position"] = json!({ "line": u32::MAX, "character": u32::MAX });
    ask_everything(&mut editor);
    leave_cleanly(editor);
}

#[test]
fn every_feature_answers_at_every_keystroke() {
    let mut editor = Editor::start(Folder::with("m.pprs", "pub def f(a: int) {}"));
    for (name, program) in [
        (
            "a.g2d",
            "f := fn(a, b) { if a { [h.k, {\"é😀\": 1.5}] } } # c\nfillColor(\"#f00\") f(1, 2)",
        ),
        (
            "a.pprs",
            "import \"m\" as n;\ndef main() { c: color = #ff0000ff; while (true) { n.f(1); } }",
        ),
        (
            "a.svgger",
            "PROGRAM P { REPEAT 2 F(1). /* é */ SET_COLOR(1, 2, 3). } FUNCTION F(n) MOVE(-n).",
        ),
        ("a.gbc", "{1a0,an1 *2)C255,0,0 L9p!s.5 ,(T1) q1,2 é d)"),
    ] {
        editor.open(name, "");
        for (end, _) in program.char_indices() {
            editor.retype(name, &program[..end]);
            ask_everything(&mut editor);
        }
    }
    leave_cleanly(editor);
}

#[test]
fn deep_nesting_is_refused_in_every_language() {
    let mut editor = Editor::start(Folder::empty());
    for (name, start) in
        [("a.g2d", ""), ("a.pprs", "def main() { f"), ("a.svgger", "PROGRAM P MOVE"), ("a.gbc", "")]
    {
        editor.open(name, &format!("{start}{}", "(".repeat(200_000)));
        assert!(editor.errors(name).iter().any(|error| error.starts_with("E0103")), "{name}");
        ask_everything(&mut editor);
    }
    leave_cleanly(editor);
}
