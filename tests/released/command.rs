//! The commands, options, diagnostic codes, JSON keys and exit statuses that scripts rely on.

use serde_json::Value;

use crate::support::{Folder, assert_none};

/// A line for each command: its name, and then its options.
const OPTIONS: &str = include_str!("options.txt");
const CODES: &str = include_str!("codes.txt");

const PLACE: [&str; 5] = ["file", "line", "column", "end_line", "end_column"];

#[test]
fn every_command_has_its_options() {
    let mut complaints = Vec::new();
    for (command, options) in OPTIONS.lines().filter_map(|line| line.split_once(' ')) {
        let help = Folder::empty().gfxc(&format!("{command} --help")).success().stdout;
        let declarations = help.lines().map(str::trim).filter(|line| line.starts_with('-'));
        let declared: Vec<_> =
            declarations.flat_map(|line| line.split([',', ' ']).take(3)).collect();
        let missing = options.split(' ').filter(|option| !declared.contains(option));
        complaints.extend(missing.map(|option| format!("`{command}` has lost {option}")));
    }
    assert_none(complaints);
    for line in ["--version", "-V", "lsp --stdio --help", "watch --stdin-name a --help"] {
        Folder::empty().gfxc(line).success();
    }
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        Folder::empty().gfxc(&format!("completions {shell}")).success();
    }
}

#[test]
fn options_take_their_values() {
    let values = [
        ("--format", "png jpeg jpg svg gif apng mp4 PNG"),
        ("--lang", "g2d papyrus pprs svgger SVG-GER gbc"),
        ("--engine", "auto interpret native"),
        ("--color", "auto always never"),
        ("--diagnostic-format", "human short json"),
        ("--max-memory", "64 64M 1.5G 65536kb 67108864"),
        ("--timeout", "1 0.5 2s"),
        ("--size", "8x6 8X6"),
        ("--seed", "0 18446744073709551615"),
        ("--background", "white #fc0 #ffcc0080 rgb(1,2,3) hsl(0,100%,50%) transparent"),
    ];
    // Values are parsed in order, so a bad one is reported before the help is shown.
    Folder::empty().gfxc("run --format bmp --help").fails(2, "bmp");
    for (option, values) in values {
        for value in values.split(' ') {
            Folder::empty().gfxc(&format!("run {option} {value} --help")).success();
        }
    }
}

#[test]
fn every_code_is_still_explained() {
    let list = Folder::empty().gfxc("explain").success().stdout;
    let is_listed = |code: &&str| list.lines().any(|line| line.starts_with(&format!("{code}:")));
    assert_none(CODES.split_whitespace().filter(|code| !is_listed(code)).map(String::from));
}

#[test]
fn json_reports_have_their_keys() {
    let report = |source| -> Value {
        let finished = Folder::with("a.g2d", source).gfxc("run a.g2d --diagnostic-format json");
        serde_json::from_str(finished.stderr.lines().next().unwrap()).unwrap()
    };
    let assert_keys = |object: &Value, keys: &[&str]| {
        let lost = PLACE.iter().chain(keys).filter(|key| object.get(key).is_none());
        assert_none(lost.map(|key| format!("no `{key}` in {object}")));
    };
    let keys = ["severity", "code", "message", "labels", "help", "fix", "trace"];

    let typo = report("cirlce(1, 2, 3)");
    assert_keys(&typo, &keys);
    assert_keys(&typo["labels"][0], &["message", "primary"]);
    assert_keys(&typo["fix"], &["replacement"]);
    assert_eq!((&typo["severity"], &typo["code"]), (&"error".into(), &"E0105".into()));

    let failed_call = report("f := fn(x) { -x }\nf(args())");
    assert_keys(&failed_call["trace"][0], &["function", "message"]);

    let missing = Folder::empty().gfxc("run missing.g2d --diagnostic-format json");
    assert_keys(&serde_json::from_str(&missing.stderr).unwrap(), &keys);
}

#[test]
fn exit_statuses_keep_their_meanings() {
    let status = |source, line| Folder::with("a.g2d", source).gfxc(line).status;
    assert_eq!(status("print(1)", "a.g2d"), 0);
    assert_eq!(status("nope", "a.g2d"), 1);
    assert_eq!(status("while (true) { }", "a.g2d --timeout 0.01"), 1);
    assert_eq!(status("", "a.g2d --nope"), 2);
    assert_eq!(status("", "b.g2d"), 2);
    assert_eq!(status("size(1) snapshot()", "a.g2d -d a.g2d"), 2);
    assert_eq!(status("exit(7)", "a.g2d"), 7);
}

#[test]
fn pictures_keep_their_names() {
    let names = |source, options| {
        let folder = Folder::with("a.g2d", source);
        folder.gfxc(&format!("a.g2d {options}")).success();
        folder.files().into_iter().filter(|name| name != "a.g2d").collect::<Vec<_>>()
    };
    let twice = "size(1) snapshot() snapshot()";
    assert_eq!(names("size(1) clear()", ""), ["a.png"]);
    assert_eq!(names(twice, ""), ["a_0001.png", "a_0002.png"]);
    assert_eq!(names(twice, "-f gif"), ["a.gif"]);
    assert_eq!(names(twice, "-o b.jpg"), ["b_0001.jpg", "b_0002.jpg"]);
    assert_eq!(
        names(twice, "--seed 5 -o {stem}-{seed}-{i}-{n}-{0n}.svg"),
        ["a-5-0-1-0001.svg", "a-5-1-2-0002.svg"]
    );
}
