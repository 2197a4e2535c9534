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
