//! What a run leaves on the page, in the terminal and on the disk.

use std::io::Write;

use serde_json::json;

use super::session::Session;
use super::{BLUE, RED, square};
use crate::support::{Folder, Picture};

const TWO_FRAMES: &str = "size(8) fillColor(255, 0, 0) clear() snapshot()\n\
    fillColor(0, 0, 255) circle(4, 4, 2 + randi(2)) fill() snapshot()";

#[test]
fn an_error_leaves_the_last_good_picture() {
    let session = Session::of("a.g2d", &square(5));
    session.save("a.g2d", "size(6)\ncirlce(1, 2, 3)");
    session.until_error("2 │ cirlce(1, 2, 3)");
    assert_eq!(session.picture().width, 5);

    session.save("a.g2d", "size(7) snapshot() print(\"so far\") imageGet(\"none.png\")");
    assert_eq!(session.until_error("none.png")["printed"], "so far");
    assert_eq!(session.picture().width, 5);
    session.until_said("a.g2d:2:1", 1);

    session.save("a.g2d", "print(1)");
    assert_eq!(session.state_when(|state| state["printed"] == "1")["pictures"], json!(null));
}

#[test]
fn the_seed_lasts_until_the_page_changes_it() {
    let session = Session::of("a.g2d", "print(randi(1000000000))");
    let first = session.json("/state");
    let number = first["printed"].as_str().unwrap();
    session.save("a.g2d", "print(randi(1000000000)) print(0)");
    let second = session.state_when(|state| state["printed"] == format!("{number}0"));
    assert_eq!(second["seed"], first["seed"]);

    session.ask("POST /seed");
    session.state_when(|state| {
        state["seed"] != first["seed"] && state["printed"] != second["printed"]
    });
    session.ask(&format!("POST /seed?value={}", u64::MAX));
    let printed = session.folder.gfxc(&format!("a.g2d --seed {}", u64::MAX)).stdout;
    assert_eq!(
        session.state_when(|state| state["printed"] == printed)["seed"],
        u64::MAX.to_string()
    );
}

#[test]
fn frames_and_downloads_are_those_of_run_and_emit_svg_in_any_format() {
    let expected = Folder::with("a.g2d", TWO_FRAMES);
    expected.gfxc("run a.g2d --seed 3 --scale 2 -o {i}.png").success();
    expected.gfxc("emit-svg a.g2d --seed 3 --scale 2 -o {i}.svg").success();
    let gifs = [("gif", "a.gif"), ("gif --reveal 0.1", "a.gif")];
    for (format, file) in [[("png", "a_0002.png"), ("svg", "a_0002.svg")], gifs].concat() {
        let line = format!("a.g2d --seed 3 --scale 2 -f {format}");
        let session = Session::start(Folder::with("a.g2d", TWO_FRAMES), &line);
        assert_eq!(session.json("/state")["pictures"]["frames"], 2);
        for frame in 0..2 {
            for kind in ["png", "svg"] {
                let decode = if kind == "png" { Picture::decode } else { Picture::from_svg };
                let served = decode(&session.get(&format!("/picture.{kind}?frame={frame}")));
                assert_eq!(served, expected.picture(&format!("{frame}.{kind}")));
            }
        }
        assert_eq!(session.json("/color?frame=0&x=8&y=8"), json!(RED));
        assert_eq!(session.json("/color?frame=1&x=8&y=8"), json!(BLUE));
        assert!(session.folder.path(file).is_file());
    }
}

#[test]
fn input_is_read_once_and_given_to_every_run() {
    let folder = Folder::with("a.g2d", "size(int(input())) clear() print(args()[0])");
    let command = folder.command(["watch", "--port", "0", "a.g2d", "word"]);
    let mut session = Session::spawn(folder, command);
    session.child.stdin.take().unwrap().write_all(b"3\n4\n").unwrap();
    assert_eq!(session.until_width(3)["printed"], "word");
    session.save("a.g2d", "size(int(input()) * int(input())) clear()");
    session.until_width(12);
    assert_eq!(Picture::from_svg(&session.get("/picture.svg")).width, 12);
}

#[test]
fn the_page_gets_the_end_of_long_output_and_the_terminal_all_of_it() {
    let session =
        Session::of("a.g2d", "i := 0 while (i < 50000) { print(\"é\", i, \"\\n\") i = i + 1 }");
    let state = session.json("/state");
    let end = state["printed"].as_str().unwrap().strip_prefix('…').unwrap();
    assert!((65_535..=65_536).contains(&end.len()));
    assert!(session.log("stdout").ends_with(end));
    assert_eq!(session.log("stdout").lines().count(), 50_000);
}

#[test]
fn each_run_has_its_own_limits() {
    let session =
        Session::start(Folder::with("a.g2d", "size(9000) clear()"), "a.g2d --max-memory 32M");
    session.until_error("memory limit");
    session.save("a.g2d", square(2));
    session.until_width(2);
}

#[test]
fn without_a_page_it_still_writes_the_pictures() {
    let folder = Folder::with("a.g2d", square(1));
    let command = folder.command(["watch", "--no-serve", "a.g2d", "-o", "out/b.svg"]);
    let session = Session::spawn(folder, command);
    session.until_said("a.g2d ran in", 1);
    session.save_by_rename("a.g2d", square(2));
    session.until_said("a.g2d ran in", 2);
    assert_eq!(session.folder.picture("out/b.svg").width, 2);
    assert!(!session.log("stderr").contains("http"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_it_during_a_run_or_between_two() {
    use nix::sys::signal::{SIGINT, kill};

    for is_running in [false, true] {
        let mut session = Session::of("a.g2d", &square(1));
        if is_running {
            session.save("a.g2d", "print(1) while (true) { }");
            session.until_running("1");
        }
        kill(nix::unistd::Pid::from_raw(session.child.id() as i32), SIGINT).unwrap();
        assert_eq!(session.child.wait().unwrap().code(), Some(130));
        assert!(!session.log("stderr").contains("error"));
    }
}

#[test]
fn only_one_file_can_be_watched() {
    let folder = Folder::with("a.g2d", "").and("art/b.g2d", "");
    for words in ["a.g2d art/b.g2d", "art", "- --lang g2d"] {
        folder.gfxc(&format!("watch --no-serve {words}")).fails(2, "one program");
    }
    folder.gfxc("watch --no-serve none.g2d").fails(2, "can't read none.g2d");
    folder.gfxc("watch --no-serve --open a.g2d").fails(2, "cannot be used with");
}
