//! gfxc among other processes: pipes, terminals and signals.

use std::io::{Read, Write};
use std::process::{Child, Stdio};

use nix::pty::openpty;
use nix::sys::signal::{SIGINT, kill};
use nix::unistd::Pid;

use crate::support::{Finished, Folder};

/// Starts gfxc, and returns once it has printed `text`.
fn start_until(folder: &Folder, line: &str, text: &str) -> Child {
    let mut command = folder.command(line.split(' '));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut printed = vec![0; text.len()];
    child.stdout.as_mut().unwrap().read_exact(&mut printed).unwrap();
    assert_eq!(printed, text.as_bytes());
    child
}

fn interrupt(mut child: Child) -> Finished {
    let _silence = child.stdin.take();
    kill(Pid::from_raw(child.id() as i32), SIGINT).unwrap();
    child.wait_with_output().unwrap().into()
}

#[test]
fn ctrl_c_keeps_the_finished_pictures() {
    for wait in ["while (true) { }", "print(input())"] {
        let folder =
            Folder::with("a.g2d", format!("size(500) snapshot() snapshot() print(1) {wait}"));
        interrupt(start_until(&folder, "a.g2d", "1")).fails(130, "a.g2d was interrupted");
        interrupt(start_until(&folder, "a.g2d -f gif", "1")).fails(130, "wrote a.gif");
        assert_eq!(folder.files(), ["a.g2d", "a.gif", "a_0001.png", "a_0002.png"]);
        assert_eq!(folder.picture("a_0002.png").width, 500);
    }
}

#[test]
fn ctrl_c_starts_no_more_of_a_batch() {
    let folder = Folder::with("a.g2d", "print(1) while (true) { }").and("b.g2d", "print(2)");
    let finished = interrupt(start_until(&folder, "-j 1 a.g2d b.g2d", "1"));
    assert_eq!(finished.fails(130, "interrupted").stdout, "");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::with("a.g2d", "while (true) { print(1) }")
        .and("b.g2d", "while (true) { print(2) }")
        .and("silent.g2d", "while (true) { }")
        .and("c.g2d", "size(9) while (true) { snapshot() }");
    for (line, start) in [
        ("a.g2d", "1"),
        ("a.g2d b.g2d -j 2", "1"),
        ("a.g2d silent.g2d -j 2", "1"),
        ("emit-svg c.g2d -o -", "<"),
        ("emit-ir --drawing c.g2d", "canvas"),
    ] {
        let mut child = start_until(&folder, line, start);
        drop(child.stdout.take());
        assert_eq!(
            Finished::from(child.wait_with_output().unwrap()).success().stderr,
            "",
            "{line}"
        );
    }
}

#[test]
fn on_a_terminal_each_programs_printing_comes_under_its_name() {
    let folder = Folder::with("a.g2d", "print(1)").and("b.g2d", "").and("c.g2d", "print(3)");
    let terminal = openpty(None, None).unwrap();
    let mut command = folder.command(["a.g2d", "b.g2d", "c.g2d"]);
    // No progress bar is drawn on such a terminal.
    command.env("TERM", "dumb").stdout(terminal.slave.try_clone().unwrap()).stderr(terminal.slave);
    let mut child = command.spawn().unwrap();
    drop(command);
    let mut shown = Vec::new();
    // Linux reports the end of a terminal as an error.
    let _ = std::fs::File::from(terminal.master).read_to_end(&mut shown);
    assert!(child.wait().unwrap().success());
    assert_eq!(String::from_utf8(shown).unwrap(), "==> a.g2d <==\r\n1\r\n==> c.g2d <==\r\n3\r\n");
}

#[test]
fn a_prompt_is_shown_before_input_is_read_however_much_was_printed() {
    let program = "i := 0 while (i < 1000) { print(\".\") i = i + 1 } print(input(\"?\"))";
    let folder = Folder::with("a.g2d", program);
    let mut child = start_until(&folder, "a.g2d", &(".".repeat(1000) + "?"));
    child.stdin.as_mut().unwrap().write_all(b"yes\n").unwrap();
    assert_eq!(Finished::from(child.wait_with_output().unwrap()).success().stdout, "yes");
}

#[test]
fn printing_comes_before_the_error_that_follows_it() {
    let folder = Folder::with("a.g2d", "i := 1000 while (true) { print(0 % i) i = i - 1 }");
    let log = std::fs::File::create(folder.path("log")).unwrap();
    folder.command(["a.g2d"]).stdout(log.try_clone().unwrap()).stderr(log).status().unwrap();
    assert!(folder.read("log").starts_with(("0".repeat(1000) + "error").as_bytes()));
}

#[test]
fn giving_up_on_a_stuck_encoder_leaves_no_temporary_file() {
    use std::os::unix::fs::PermissionsExt;

    let stuck = "#!/bin/sh\n[ \"$2\" = -encoders ] && echo libx264 && exit\nwhile kill -0 $PPID; do /bin/sleep 1; done";
    let folder =
        Folder::with("a.g2d", "size(300) while (true) { snapshot() }").and("bin/ffmpeg", stuck);
    std::fs::set_permissions(folder.path("bin/ffmpeg"), PermissionsExt::from_mode(0o755)).unwrap();
    let mut command = folder.command(["a.g2d", "-f", "mp4", "--timeout", "1"]);
    command.env("PATH", folder.path("bin")).env("TMPDIR", folder.path(""));
    Finished::of(command, b"").fails(1, "time limit");
    assert_eq!(folder.files(), ["a.g2d", "bin/ffmpeg"]);
}
