//! Each limit gives an error that names it, on both engines.

use std::process::Stdio;

use super::RED;
use crate::support::{Finished, Folder};

#[track_caller]
fn assert_stopped(name: &str, source: &str, options: &str, text: &str) {
    let folder = Folder::with(name, source);
    for engine in ["interpret", "native"] {
        folder.gfxc(&format!("run {name} --engine {engine} {options}")).fails(1, text);
    }
}

#[test]
fn endless_loops_meet_the_time_limit() {
    for (name, source) in [
        ("a.g2d", "while (true) { }"),
        ("a.g2d", "f := fn(n) { if n > 0 { f(n - 1) f(n - 1) } } f(99)"),
        ("a.g2d", "size(2000) while (true) { circle(1000, 1000, 900) fill() }"),
        ("a.pprs", "def main() { while (true) { } }"),
        ("a.svgger", "PROGRAM P { REPEAT 2000000000 REPEAT 2000000000 TURN_LEFT. }"),
    ] {
        assert_stopped(name, source, "--timeout 0.2", "`--timeout`");
    }
}

#[test]
fn the_time_limit_holds_while_a_program_waits_for_input() {
    let folder = Folder::with("a.g2d", "print(input())");
    let mut command = folder.command(["a.g2d", "--timeout", "0.5"]);
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let _silence = child.stdin.take();
    Finished::from(child.wait_with_output().unwrap()).fails(1, "E0208");
}

#[test]
fn the_time_limit_holds_while_nobody_reads_the_output() {
    let folder =
        Folder::with("a.g2d", "while (true) { print(\"0123456789abcdef0123456789abcdef\") }");
    let mut command = folder.command(["a.g2d", "--timeout", "1"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let _unread = child.stdout.take();
    Finished::from(child.wait_with_output().unwrap()).fails(1, "the time limit was reached");
}

#[test]
fn growth_meets_the_memory_limit() {
    for (name, source) in [
        ("a.g2d", "s := \"x\" while (true) { s = s + s }"),
        ("a.g2d", "a := [] while (true) { a = [a, a] }"),
        ("a.g2d", "a := [] while (true) { a = append(a, 1) }"),
        ("a.g2d", "a := 0 while (true) { a = {\"next\": a} }"),
        ("a.g2d", "wrap := fn(f) { fn() { f } } a := 0 while (true) { a = wrap(a) }"),
        ("a.g2d", "size(8000) circle(9, 9, 9) fill()"),
        ("a.g2d", "while (true) { lineTo(1, 2) }"),
        ("a.pprs", "def main() { while (true) { create_canvas(500, 500); } }"),
    ] {
        assert_stopped(name, source, "--max-memory 8M", "`--max-memory`");
    }
}

#[test]
fn an_endless_line_of_input_meets_the_memory_limit() {
    let folder = Folder::with("a.g2d", "print(len(input()))");
    folder.gfxc_with_input("a.g2d --max-memory 1M", vec![b'x'; 2 << 20]).fails(1, "E0207");
}

#[test]
fn runaway_recursion_meets_the_call_depth_limit() {
    assert_stopped("a.g2d", "f := fn() { 1 + f() } f()", "", "call depth");
    assert_stopped("a.pprs", "def f() { f(); } def main() { f(); }", "", "call depth");
    let each = |line: fn(usize) -> String| (0..400).map(line).collect::<String>();
    let (locals, uses) =
        (each(|n| format!("v{n}:int = red(sample({n}, 0));")), each(|n| format!("+v{n}")));
    let wide = format!(
        "def main() {{ create_canvas(0, 0); {locals} main(); put(0{uses}, 0, #000000ff); }}"
    );
    assert_stopped("a.pprs", &wide, "", "call depth");
    assert_stopped("a.svgger", "PROGRAM P F. FUNCTION F() { F. MOVE(1). }", "", "call depth");
}

#[test]
fn the_canvas_limit_counts_the_scale() {
    assert_stopped("a.g2d", RED, "--scale 10000", "E0209");
    assert_stopped("a.g2d", RED, "--scale 1e300", "E0209");
}

#[test]
fn a_source_may_be_16_mib_and_no_more() {
    let padded = |bytes: usize| format!("print(1) //{}", "x".repeat(bytes - 11));
    let folder = Folder::with("fits.g2d", padded(16 << 20)).and("over.g2d", padded((16 << 20) + 1));
    assert_eq!(folder.gfxc("fits.g2d").success().stdout, "1");
    folder.gfxc("over.g2d").fails(1, "source size limit of 16 MiB");
}

#[test]
fn compiling_counts_against_the_limits_and_spares_the_rest_of_a_batch() {
    let programs = [
        ("big.g2d", "n := 0\n", "if n < 9 { n = n * 3 + 1 }\n", ""),
        ("big.pprs", "def main() { n: int = 0;\n", "if (n < 9) { n = n * 3 + 1; }\n", "}"),
        ("big.svgger", "PROGRAM Big {\n", "GO_TO(22, 778).\n", "}"),
        ("big.gbc", "", "p1,2\n", ""),
        ("errors.g2d", "", "@\n", ""),
    ];
    for (name, start, line, end) in programs {
        let text = format!("{start}{}{end}", line.repeat(100_000));
        let folder = Folder::with(name, text).and("ok.g2d", "size(1) clear()");
        let finished = folder.gfxc(&format!("run --max-memory 8M {name} ok.g2d"));
        assert!(finished.fails(1, "[E0207]").stderr.contains("compiling got this far"));
        assert!(folder.path("ok.png").exists());
        let finished = folder.gfxc(&format!("run --timeout 0.001 {name} ok.g2d"));
        assert!(finished.fails(1, "[E0208]").stderr.contains("compiling got this far"));
    }
}

#[test]
fn the_errors_that_a_checker_finds_count_against_the_memory_limit() {
    // Each parses within the limit, and its errors are what passes it.
    let programs = [
        ("a.g2d", "", "nope\n", ""),
        ("a.pprs", "def main() {\n", "nope;\n", "}"),
        ("a.svgger", "PROGRAM P {\n", "Nope.\n", "}"),
        ("a.gbc", "", ";", ""),
    ];
    for (name, start, line, end) in programs {
        let folder = Folder::with(name, format!("{start}{}{end}", line.repeat(20_000)));
        let finished = folder.gfxc(&format!("run --max-memory 8M --diagnostic-format json {name}"));
        assert_eq!(finished.fails(1, "E0207").stderr.lines().count(), 1, "{name}");
    }
}

#[test]
fn fixes_that_quote_the_source_count_against_the_memory_limit() {
    let inner = format!("\"{}\"", "a".repeat(100_000));
    let text = format!("{}{inner}{}", "while ".repeat(300), " {}".repeat(300));
    Folder::with("a.g2d", text).gfxc("run --max-memory 8M a.g2d").fails(1, "[E0207]");
}
