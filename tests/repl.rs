//! `gfxc repl`, through pipes.

use crate::support::{Finished, Folder};

fn session(input: &str) -> Finished {
    Folder::empty().gfxc_with_input("repl", input)
}

#[test]
fn values_are_echoed_and_nothing_else_is_said() {
    let finished =
        session("x := 20\nx * 2 + 2\n\n// a note\n\"a\" + \"b\"\n[x, 1.5]\nprint(x)").success();
    assert_eq!((&*finished.stdout, &*finished.stderr), ("42\n\"ab\"\n[20, 1.5]\n20", ""));
}

#[test]
fn a_built_in_explains_itself() {
    let expected = "sqrt(x)\n    The square root.\n[<builtin sqrt>]\n";
    assert_eq!(session("sqrt\n[sqrt]\n").success().stdout, expected);
}

#[test]
fn an_entry_goes_on_while_it_is_unfinished() {
    let input = "f := fn(n) {\n\n  n +\n  1 // }\n}\nf(1) *\n5\nlen(\"(\n\")\n";
    assert_eq!(session(input).success().stdout, "10\n2\n");
}

#[test]
fn bindings_outlive_errors_of_every_kind() {
    let input = "a := 1\n)\nnope\nb := 2; a = a % 0; b = 3\nf := fn() { f() }\nf()\n[a, b]\n";
    let finished = session(input).success();
    assert_eq!(finished.stdout, "[1, 2]\n");
    for code in ["E0101", "E0105", "E0201", "E0206"] {
        assert!(finished.stderr.contains(code), "no {code} in {}", finished.stderr);
    }
}

#[test]
fn a_function_sees_later_bindings_and_its_errors_show_its_own_entry() {
    let finished = session("k := 1\nf := fn() { k * 2 }\nk := 4\nf()\nk = \"s\"\nf()\n").success();
    assert_eq!(finished.stdout, "8\n");
    assert!(finished.stderr.contains("f := fn() { k * 2 }"), "{}", finished.stderr);
}

#[test]
fn the_canvas_and_the_pen_outlive_an_error() {
    let folder = Folder::empty();
    let input = "size(8)\nfillColor(\"#f00\")\nrect(0, 0, 4, 8) fill()\nfillColor(\"no\")\n\
        snapshot()\nrect(4, 0, 4, 8)\nfill()\nsnapshot(\"all.svg\")\nwidth(imageGet(\"out/repl_0001.png\"))\n";
    assert_eq!(folder.gfxc_with_input("repl -d out", input).success().stdout, "8\n");
    assert_eq!(folder.files(), ["out/all.svg", "out/repl_0001.png"]);
    let (first, second) = (folder.picture("out/repl_0001.png"), folder.picture("out/all.svg"));
    assert_eq!((first.pixel(1, 1), first.pixel(6, 1)), ([255, 0, 0, 255], [0; 4]));
    assert_eq!((second.pixel(1, 1), second.pixel(6, 1)), ([255, 0, 0, 255], [255, 0, 0, 255]));
}

#[test]
fn a_picture_that_was_never_saved_is_written_at_the_end() {
    let folder = Folder::empty();
    let input = "fillColor(\"#00f\") clear()\nexit(3)\nprint(1)\n";
    let finished = folder.gfxc_with_input("repl --size 4x2", input).fails(3, "wrote repl.png");
    assert_eq!(finished.stdout, "");
    assert_eq!(folder.picture("repl.png").pixels, [[0, 0, 255, 255]; 8]);
}

#[test]
fn a_file_that_cannot_be_written_costs_only_that_picture() {
    let folder = Folder::with("taken", "");
    let input = "size(2) clear()\nsnapshot(\"taken/a.png\")\nsnapshot(\"b.png\")\n";
    folder.gfxc_with_input("repl", input).fails(0, "can't write taken/a.png");
    assert_eq!(folder.files(), ["b.png", "taken"]);
}

#[test]
fn a_name_may_be_saved_again_without_a_warning() {
    let finished = session("size(2) snapshot(\"a.png\")\nsnapshot(\"a.png\")\n").success();
    assert_eq!(finished.stderr, "wrote a.png\nwrote a.png\n");
}

#[test]
fn an_entry_is_painted_before_the_next_one_runs() {
    let input = "size(8000) clear()\nsize(2) clear()\n";
    let command = "repl --max-memory 8 --diagnostic-format short";
    let finished = Folder::empty().gfxc_with_input(command, input).fails(0, "wrote repl.png");
    assert!(finished.stderr.starts_with("<entry 1>:1:1: error[E0207]"), "{}", finished.stderr);
}

#[test]
fn input_takes_the_next_line() {
    assert_eq!(session("name := input()\nAda\nlen(name)\n").success().stdout, "3\n");
}

#[test]
fn an_entry_that_is_cut_short_is_reported() {
    assert!(session("f := fn() {\n").stderr.contains("E0101"));
}

#[test]
fn the_limits_end_one_entry() {
    let input = "s := \"x\"\nwhile (true) { s = s + s }\ns = 7\n[s]\n";
    let finished = Folder::empty().gfxc_with_input("repl --max-memory 8", input).fails(0, "E0207");
    assert_eq!(finished.stdout, "[7]\n");
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_only_the_entry_that_is_running() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::Stdio;

    use nix::sys::signal::{Signal, kill};
    use nix::unistd::Pid;

    let folder = Folder::empty();
    let mut command = folder.command(["repl", "--quiet"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut keys = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    for round in ["1", "2"] {
        writeln!(keys, "n := {round}; print(\"busy\\n\"); while (true) {{}}\nn").unwrap();
        assert_eq!(lines.next().unwrap(), "busy");
        kill(Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap();
        assert_eq!(lines.next().unwrap(), round);
    }
    drop(keys);
    assert!(child.wait().unwrap().success());
}

#[test]
fn help_and_quit_are_answered() {
    let finished = session("help\nhelp(sqrt)\nhelp nope\nquit\nprint(1)\n").success();
    let (list, answers) = finished.stdout.rsplit_once("TWO_PI\n").unwrap();
    assert!(list.contains("\nShapes: point line circle"), "{list}");
    assert_eq!(
        answers,
        "sqrt(x)\n    The square root.\n`nope` isn't a built-in; `help` lists them\n"
    );
    assert_eq!(
        session("help := 1\nquit := fn() { 2 }\nhelp\nquit()\nexit\n3").success().stdout,
        "1\n2\n"
    );
}

#[test]
fn loops_and_compound_assignments_go_on_over_lines() {
    let input = "n := 0\nfor i in range(5)\n{ if i > 3 { break }\nn +=\ni }\n[n, i]\n";
    assert_eq!(session(input).success().stdout, "[6, 4]\n");
}
