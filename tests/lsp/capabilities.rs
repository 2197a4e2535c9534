//! An editor gets only what it says that it can take.

use serde_json::{Value, json};

use super::editor::{Editor, list, range, span, text};
use crate::support::Folder;

const TYPO: &str = "radius := 1 print(raduis)";

/// An editor with a buffer, and the server's capabilities.
fn editor_with(capabilities: Value, name: &str, program: &str) -> (Editor, Value) {
    let mut editor = Editor::spawn(Folder::empty());
    let server = editor.initialize(capabilities);
    editor.open(name, program);
    (editor, server)
}

fn actions(editor: &mut Editor, only: Value) -> Value {
    let context = json!({ "diagnostics": [], "only": only });
    editor.ask_with("codeAction", json!({ "range": span([0, 0], [0, 99]), "context": context }))
}

#[test]
fn prose_comes_in_the_first_format_that_each_feature_lists() {
    let program = "# Of a box.\narea := fn(w) { w }\narea(ar‸ea";
    for (formats, is_markdown) in [
        (json!(null), false),
        (json!(["plaintext", "markdown"]), false),
        (json!(["html", "markdown", "plaintext"]), true),
    ] {
        let ask = |feature, document| {
            editor_with(json!({ "textDocument": document }), "a.g2d", program).0.ask(feature)
        };
        let hover = ask("hover", json!({ "hover": { "contentFormat": formats } }));
        let listed = json!({ "documentationFormat": formats });
        let items = ask("completion", json!({ "completion": { "completionItem": listed } }));
        let help =
            ask("signatureHelp", json!({ "signatureHelp": { "signatureInformation": listed } }));

        let signature = text(&items[0]["detail"]);
        let (kind, value, prose) = if is_markdown {
            let prose = json!({ "kind": "markdown", "value": "Of a box." });
            ("markdown", format!("```g2d\n{signature}\n```\nOf a box."), prose)
        } else {
            ("plaintext", format!("{signature}\nOf a box."), json!("Of a box."))
        };
        assert_eq!(hover["contents"], json!({ "kind": kind, "value": value }));
        assert_eq!(items[0]["documentation"], prose);
        assert_eq!(help["signatures"][0]["documentation"], prose);
    }
}

#[test]
fn a_gbc_hover_in_plain_text_keeps_its_operators() {
    let hover = editor_with(json!({}), "a.gbc", "r1+2‸*3").0.hover();
    assert!(hover.contains("Grouped as (1 + 2) * 3"), "{hover}");
    assert!(!hover.contains("**") && !hover.contains("``"), "{hover}");
}

#[test]
fn a_fix_is_a_literal_if_the_editor_takes_those() {
    for is_preferred in [None, Some(true)] {
        let support = json!({
            "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } },
            "isPreferredSupport": is_preferred,
        });
        let capabilities = json!({ "textDocument": { "codeAction": support } });
        let (mut editor, server) = editor_with(capabilities, "a.g2d", TYPO);
        assert_eq!(server["codeActionProvider"], json!({ "codeActionKinds": ["quickfix"] }));
        assert_eq!(actions(&mut editor, json!([""]))[0]["isPreferred"].as_bool(), is_preferred);
        assert_eq!(actions(&mut editor, json!(["source", "quickfix"]))[0]["kind"], "quickfix");
        assert_eq!(actions(&mut editor, json!(["source"])), json!([]));
    }
}

#[test]
fn or_else_a_fix_is_a_command_that_applies_its_edit() {
    let capabilities = json!({ "workspace": { "applyEdit": true } });
    let (mut editor, server) = editor_with(capabilities, "a.g2d", TYPO);
    assert_eq!(server["codeActionProvider"], true);
    let command = actions(&mut editor, Value::Null)[0].take();
    assert_eq!(server["executeCommandProvider"]["commands"], json!([command["command"]]));

    let request = json!({ "id": "fix", "method": "workspace/executeCommand", "params": command });
    editor.send(&request.to_string());
    let applied = editor.expect("workspace/applyEdit");
    let edit = &applied["edit"]["changes"][editor.uri("a.g2d")][0];
    assert_eq!((range(&edit["range"]).as_str(), text(&edit["newText"])), ("0:18-24", "radius"));
    assert_eq!(editor.receive(), json!({ "jsonrpc": "2.0", "id": "fix", "result": null }));
    for wrong in [json!({ "command": "other" }), json!({ "command": command["command"] })] {
        assert_eq!(editor.request("workspace/executeCommand", wrong)["error"]["code"], -32602);
    }
}

#[test]
fn an_editor_that_can_apply_no_fix_is_offered_none() {
    let (mut editor, server) = editor_with(json!({}), "a.g2d", TYPO);
    assert_eq!(server.get("codeActionProvider"), None);
    assert_eq!(actions(&mut editor, Value::Null), json!([]));
}

#[test]
fn rename_has_options_only_if_the_editor_prepares() {
    for (prepares, offer) in [(false, json!(true)), (true, json!({ "prepareProvider": true }))] {
        let capabilities = json!({ "textDocument": { "rename": { "prepareSupport": prepares } } });
        let (mut editor, server) = editor_with(capabilities, "a.g2d", "‸n := 1");
        assert_eq!(server["renameProvider"], offer);
        assert_eq!(editor.rename("m").unwrap(), ["a.g2d 0:0-1"]);
    }
}

#[test]
fn a_constant_is_a_variable_to_an_editor_without_that_kind() {
    for (kinds, expected) in [(json!(null), 6), (json!([6, 21]), 21)] {
        let support = json!({ "completion": { "completionItemKind": { "valueSet": kinds } } });
        let items =
            editor_with(json!({ "textDocument": support }), "a.g2d", "P‸").0.ask("completion");
        let constant = list(&items).iter().find(|item| item["label"] == "PI").unwrap();
        assert_eq!(constant["kind"], expected);
    }
}

#[test]
fn related_places_join_the_message_unless_the_editor_shows_them() {
    let program = "def f() {}\ndef f() {}\ndef main() { f(); }";
    let is_error = |diagnostic: &Value| diagnostic["severity"] == 1;
    let error =
        |mut editor: Editor| editor.diagnostics("a.pprs").into_iter().find(is_error).unwrap();
    let rich = error(Editor::with("a.pprs", program));
    let plain = error(editor_with(json!({}), "a.pprs", program).0);
    let related = &rich["relatedInformation"][0];
    assert_eq!(range(&related["location"]["range"]), "0:4-5");
    let joined = format!("{}\na.pprs:1: {}", text(&rich["message"]), text(&related["message"]));
    assert_eq!((text(&plain["message"]), plain.get("relatedInformation")), (&*joined, None));
}

#[test]
fn dead_code_has_no_tag_unless_the_editor_knows_it() {
    let (mut editor, _) = editor_with(json!({}), "a.g2d", "f := fn() { idle := 1 2 }\nprint(f())");
    let [unused] = &editor.diagnostics("a.g2d")[..] else { panic!("expected one") };
    assert_eq!(unused.get("tags"), None);
}
