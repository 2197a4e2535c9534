//! Parameters and data files.

use gfxc::{ParameterValue, RunOptions, Source};

use crate::support::Folder;

const KNOBS: &str = r#"print(param("count", 3, 1, 99) / 2, " ", param("gap", 0.5), " ")
    print(param("ink", "red"), " ", param("grid", false), " ", param("count", 3))"#;

#[test]
fn settings_replace_defaults_and_the_last_one_wins() {
    let folder = Folder::with("a.g2d", KNOBS);
    assert_eq!(folder.gfxc("run a.g2d").success().stdout, "1 0.5 red false 3");
    let line = "a.g2d --set count=4 --set gap=-2 --set ink=a=b --set grid=true --set count=9";
    for command in ["run", "emit-svg"] {
        assert_eq!(folder.gfxc(&format!("{command} {line}")).success().stdout, "4 -2 a=b true 9");
    }
}

#[test]
fn a_bad_setting_is_a_usage_error() {
    let folder = Folder::with("a.g2d", KNOBS).and("a.gbc", "");
    for (setting, complaint) in [
        ("count=2.5", "expected an int from 1 to 99"),
        ("count=100", "expected an int from 1 to 99"),
        ("gap=NaN", "expected a number"),
        ("grid=1", "`true` or `false`"),
        ("count", "NAME=VALUE"),
        ("zoom=1", "`count`, `gap`, `grid`, `ink`"),
    ] {
        folder.gfxc(&format!("run a.g2d --set {setting}")).fails(2, complaint);
    }
    let misspelt = folder.gfxc("run a.g2d --set cuont=1").fails(2, "did you mean `count`?");
    assert_eq!(misspelt.stdout, "");
    folder.gfxc("run a.gbc --set n=1").fails(2, "no parameter `n`");
}

#[test]
fn names_that_are_computed_are_checked_after_the_run() {
    for source in [r#"print(param("n" + "1", 0))"#, r#"knob := param print(knob("n1", 0))"#] {
        let folder = Folder::with("a.g2d", source);
        assert_eq!(folder.gfxc("run a.g2d --set n1=5").success().stdout, "5");
        folder.gfxc("run a.g2d --set n2=5").fails(2, "did you mean `n1`?");
    }
    let skipped = Folder::with("a.g2d", r#"if len(args()) > 0 { print(param("n", 0)) }"#);
    skipped.gfxc("run a.g2d --set n=5").success();
}

#[test]
fn the_library_sets_parameters_and_lists_them() {
    let program = Source::new("a.g2d", KNOBS).compile().unwrap();
    let output = program.clone().run(&RunOptions::new().set("count", 40));
    assert_eq!(output.printed, "20 0.5 red false 40");
    let [count, _, ink, _] = &output.parameters[..] else { panic!("{:?}", output.parameters) };
    assert_eq!((&*count.name, count.range), ("count", Some((1.0, 99.0))));
    assert_eq!([&count.default, &count.value], [&ParameterValue::Int(3), &ParameterValue::Int(40)]);
    assert_eq!(ink.value.type_name(), "string");
    assert!(program.run(&RunOptions::new().set("size", 1)).error.is_some());
}

#[test]
fn lines_are_read_in_any_encoding_and_with_any_line_end() {
    let utf16: Vec<_> =
        "\u{feff}é\r\n\r\nb\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for data in [&b"\xc3\xa9\n\nb"[..], b"\xef\xbb\xbf\xc3\xa9\n\nb\n", b"\xe9\r\rb\r", &utf16] {
        let folder =
            Folder::with("art/a.g2d", r#"print(readLines("d.csv"))"#).and("art/d.csv", data);
        assert_eq!(folder.gfxc("run art/a.g2d").success().stdout, "[é, , b]");
    }
}

#[test]
fn a_binary_file_has_no_lines() {
    let folder =
        Folder::with("a.g2d", r#"readLines("d.xlsx")"#).and("d.xlsx", b"PK\x03\x04\x14\0\0\0\x08");
    folder.gfxc("run a.g2d").fails(1, "it isn't a text file");
}

#[test]
fn the_sandbox_confines_data_files() {
    let folder = Folder::with("art/a.g2d", r#"print(readLines("d.csv"))"#).and("d.csv", "");
    assert_eq!(folder.gfxc("run art/a.g2d").success().stdout, "[]");
    folder.gfxc("run --sandbox art/a.g2d").fails(1, "E0221");
}
