//! The three formats of diagnostics, and what holds for all of them.

use serde_json::{Value, json};

use crate::support::{Finished, Folder, report};

const UNUSED: &str = "f := fn() { idle := 1 }\nf()\nprint(2)";
const DIVIDE: &str = "half := fn(n) { 1 % n }\nouter := fn() { half(len([])) }\nouter()";

#[test]
fn check_writes_machine_formats_to_standard_output_and_run_to_standard_error() {
    let folder = Folder::with("a.g2d", "print(\"😀é\", nope)");
    let checked = folder.gfxc("check --diagnostic-format short a.g2d");
    assert!(checked.stdout.starts_with("a.g2d:1:13: error[E0105]: "), "{checked:?}");
    assert_eq!((checked.status, checked.stdout.lines().count(), &*checked.stderr), (1, 1, ""));
    let ran = folder.gfxc("run --diagnostic-format short a.g2d");
    assert_eq!((&*ran.stdout, ran.stderr), ("", checked.stdout));
    assert_eq!(folder.gfxc("check a.g2d").fails(1, "nope").stdout, "");
}

#[test]
fn json_has_places_labels_help_and_the_fix() {
    let folder = Folder::with("a.g2d", "\n  pirnt(1)");
    let line = folder.gfxc("check --diagnostic-format json a.g2d").stdout;
    let found: Value = serde_json::from_str(&line).unwrap();
    let expected = json!({
        "file": "a.g2d", "severity": "error", "code": "E0105", "help": "did you mean `print`?",
        "line": 2, "column": 3, "end_line": 2, "end_column": 8,
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&found[key], value, "{key}");
    }
    assert_eq!(
        (&found["labels"][0]["column"], &found["fix"]["replacement"]),
        (&json!(3), &json!("print"))
    );

    let line = folder.gfxc("check --diagnostic-format json gone.g2d").stderr;
    assert_eq!(serde_json::from_str::<Value>(&line).unwrap()["file"], "gone.g2d");
}

#[test]
fn a_run_time_error_lists_its_calls_in_every_format() {
    insta::assert_snapshot!(report("a.g2d", DIVIDE));
    let folder = Folder::with("a.g2d", DIVIDE);
    let short = folder.gfxc("a.g2d --diagnostic-format short").stderr;
    assert!(
        short.ends_with("; in `half`, called at a.g2d:2:17; in `outer`, called at a.g2d:3:1\n")
    );
    let line = folder.gfxc("a.g2d --diagnostic-format json").stderr;
    assert_eq!(serde_json::from_str::<Value>(&line).unwrap()["trace"][1]["function"], "outer");
}

#[test]
fn mutual_recursion_is_folded() {
    let program = "ping := fn() { 1 + pong() }\npong := fn() { 1 + ping() }\nping()";
    insta::assert_snapshot!(report("a.g2d", program));
}

#[test]
fn warnings_are_shown_unless_quiet_and_fail_only_when_denied() {
    let folder = Folder::with("a.g2d", UNUSED);
    assert_eq!(folder.gfxc("a.g2d").fails(0, "warning[W0101]").stdout, "2");
    assert_eq!(folder.gfxc("a.g2d -q").success().stderr, "");
    assert_eq!(folder.gfxc("a.g2d -q --deny-warnings").fails(1, "W0101").stdout, "");
    folder.gfxc("check a.g2d").fails(0, "W0101");
    folder.gfxc("check a.g2d --deny-warnings").fails(1, "W0101");
    let folder = Folder::with("a.g2d", "size(60) text(\"漢\", 30, 30)");
    folder.gfxc("a.g2d --deny-warnings").fails(1, "W0050");
}

#[test]
fn a_warning_of_the_checker_is_not_repeated_by_the_run() {
    let folder = Folder::with("a.pprs", "def main() { create_canvas(1, 1); }");
    assert_eq!(folder.gfxc("a.pprs").success().stderr.matches("warning[").count(), 1);
}

#[test]
fn colour_is_used_only_on_request_when_there_is_no_terminal() {
    let folder = Folder::with("a.g2d", "nope");
    assert!(!folder.gfxc("a.g2d").stderr.contains('\x1b'));
    let mut command = folder.command(["a.g2d", "--color", "always"]);
    command.env("NO_COLOR", "1");
    Finished::of(command, b"").fails(1, "\x1b[31m");
}

#[cfg(unix)]
#[test]
fn neither_source_nor_strings_nor_names_can_send_escape_codes() {
    let folder =
        Folder::with("in/\x1b[2J.g2d", "print(\"\x1b[2J\u{9b}\x07\", nope) // \x1b]0;title")
            .and("in/b.g2d", "size(1) snapshot(\"\\x1b[2J.png\") imageGet(\"\\x1b[2J\u{9b}\")");
    for format in ["human", "short", "json"] {
        let stderr = folder.gfxc(&format!("run in --diagnostic-format {format}")).stderr;
        assert!(stderr.contains("E0105") && stderr.contains("E0210") && stderr.contains("wrote"));
        assert!(!stderr.contains(|c: char| c.is_control() && c != '\n'), "{stderr:?}");
    }
}

#[test]
fn thousands_of_errors_are_capped_for_people_but_not_for_machines() {
    let folder = Folder::with("a.g2d", "print(nope) ".repeat(5_000));
    let human = folder.gfxc("check a.g2d").fails(1, "and 4950 more").stderr;
    assert!(human.len() < 50_000, "{}", human.len());
    let short = folder.gfxc("check a.g2d --diagnostic-format short").stdout;
    assert!(short.lines().nth(4_999).unwrap().starts_with("a.g2d:1:59995: "));
}
