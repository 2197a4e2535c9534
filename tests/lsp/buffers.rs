//! Buffers whose text or identity is unusual.

use serde_json::json;

use super::editor::{Editor, range, span};
use crate::support::Folder;

const NONE: [&str; 0] = [];

#[test]
fn a_byte_order_mark_takes_its_columns_on_the_first_line() {
    for (encoding, columns) in [("utf-16", "7-11"), ("utf-8", "9-13"), ("utf-32", "7-11")] {
        let mut editor = Editor::spawn(Folder::empty());
        editor.initialize(json!({ "general": { "positionEncodings": [encoding] } }));
        editor.open("a.g2d", "\u{feff}print(nope)\nprint(nope)");
        assert_eq!(editor.errors("a.g2d"), [format!("E0105 0:{columns}"), "E0105 1:6-10".into()]);
    }
}

#[test]
fn cursors_and_edits_allow_for_a_byte_order_mark() {
    let mut editor = Editor::with("a.g2d", "\u{feff}n := 1 print(n‸)\nprint(n)");
    assert_eq!(editor.rename("m").unwrap(), ["a.g2d 0:1-2", "a.g2d 0:14-15", "a.g2d 1:6-7"]);
    assert_eq!(range(&editor.ask("completion")[0]["textEdit"]["range"]), "0:14-15");
    editor.change("a.g2d", json!([{ "range": span([0, 0], [0, 1]), "text": "" }]));
    editor.cursor["position"]["character"] = json!(0);
    assert_eq!(editor.definition(), "a.g2d 0:0-1");
}

#[test]
fn a_modules_byte_order_mark_counts_only_while_a_buffer_has_it() {
    let module = "\u{feff}pub def dot() {}";
    let main = "import \"draw\";\ndef main() { draw.‸dot(); }";
    let mut editor = Editor::start(Folder::with("draw.pprs", module));
    editor.open("main.pprs", main);
    assert_eq!(editor.definition(), "draw.pprs 0:8-11");
    editor.open("draw.pprs", module);
    editor.retype("main.pprs", main);
    assert_eq!(editor.rename("spot").unwrap(), ["draw.pprs 0:9-12", "main.pprs 1:18-21"]);
}

#[test]
fn text_that_is_not_unicode_keeps_its_columns() {
    for odd in [&br"\ud83d"[..], br"\ude00", b"\xed\xa0\xbd", b"\xe9"] {
        let mut editor = Editor::start(Folder::empty());
        let text = "print(\"ODD\", nope)";
        let document =
            json!({ "uri": editor.uri("a.g2d"), "languageId": "g2d", "version": 1, "text": text });
        let open =
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } });
        let open = open.to_string();
        let (before, after) = open.rsplit_once("ODD").unwrap();
        let body = [before.as_bytes(), odd, after.as_bytes()].concat();
        editor.write(format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes());
        editor.write(&body);
        assert_eq!(editor.errors("a.g2d"), ["E0105 0:11-15"]);
        editor.change("a.g2d", json!([{ "range": span([0, 11], [0, 15]), "text": "1" }]));
        assert_eq!(editor.errors("a.g2d"), NONE);
    }
}

/// Two buffers of `a.g2d` each keep their own text, diagnostics and edits.
fn keep_apart(mut editor: Editor, other: &str) {
    editor.open("a.g2d", "print(nope)");
    editor.open(other, "n := 1\nprint(‸n, none)");
    editor.change("a.g2d", json!([{ "range": span([0, 0], [0, 0]), "text": "  " }]));
    assert_eq!(editor.errors("a.g2d"), ["E0105 0:8-12"]);
    assert_eq!(editor.errors(other), ["E0105 1:9-13"]);
    let renamed = editor.ask_with("rename", json!({ "newName": "m" }));
    let edit = |start, end| json!({ "range": span(start, end), "newText": "m" });
    let edits = [edit([0, 0], [0, 1]), edit([1, 6], [1, 7])];
    assert_eq!(renamed["changes"], json!({ editor.uri(other): edits }));
    editor.close("a.g2d");
    assert_eq!(editor.errors("a.g2d"), NONE);
    assert_eq!(editor.errors(other), ["E0105 1:9-13"]);
}

#[test]
fn one_file_may_be_open_under_two_spellings() {
    let editor = Editor::start(Folder::empty());
    let other = editor.uri("a.g2d").replace("/a.g2d", "/%61.g2d");
    keep_apart(editor, &other);
}

#[cfg(unix)]
#[test]
fn one_file_may_be_open_beside_a_link_to_it() {
    let editor = Editor::start(Folder::with("a.g2d", ""));
    std::os::unix::fs::symlink("a.g2d", editor.folder.path("link.g2d")).unwrap();
    keep_apart(editor, "link.g2d");
}

#[test]
fn a_change_may_spell_its_uri_in_another_way() {
    let mut editor = Editor::with("a.g2d", "");
    let other = editor.uri("a.g2d").replace("/a.g2d", "/%61.g2d");
    editor.retype(&other, "print(nope)");
    assert_eq!(editor.errors("a.g2d"), ["E0105 0:6-10"]);
}

#[cfg(unix)]
#[test]
fn an_importer_sees_the_buffer_that_was_edited_last() {
    let (good, bad) = ("pub def dot() {}", "pub def spot() {}");
    let mut editor = Editor::start(Folder::with("draw.pprs", good));
    std::os::unix::fs::symlink("draw.pprs", editor.folder.path("link.pprs")).unwrap();
    editor.open("main.pprs", "import \"draw\";\ndef main() { draw.dot(); }");
    editor.open("draw.pprs", good);
    editor.open("link.pprs", bad);
    assert_eq!(editor.errors("main.pprs").len(), 1);
    editor.retype("draw.pprs", good);
    assert_eq!(editor.errors("main.pprs"), NONE);
    editor.close("draw.pprs");
    assert_eq!(editor.errors("main.pprs").len(), 1);
}

#[cfg(unix)]
#[test]
fn a_link_to_a_program_imports_from_its_own_folder() {
    let main = "import \"draw\";\ndef main() { draw.dot(); }";
    let folder = Folder::with("a/main.pprs", main).and("draw.pprs", "pub def dot() {}");
    std::os::unix::fs::symlink("a/main.pprs", folder.path("main.pprs")).unwrap();
    let mut editor = Editor::start(folder);
    editor.open("a/main.pprs", main);
    editor.open("main.pprs", main);
    assert_eq!(editor.errors("a/main.pprs").len(), 1);
    assert_eq!(editor.errors("main.pprs"), NONE);
}
