//! Which changes to files lead to another run.

use std::fs;

use super::session::Session;
use super::{BLUE, RED, square};
use crate::support::Folder;

const MAIN: &str = "import \"lib/side\";\n\
    def main() { create_canvas(side.side(), 1); fill(#ff0000ff); save_canvas(); }";

fn module(side: &str) -> String {
    format!("pub def side(): int {{ {side} }}")
}

fn png(color: &str) -> Vec<u8> {
    let folder = Folder::with("a.g2d", format!("size(4) fillColor(\"{color}\") clear()"));
    folder.gfxc("a.g2d").success();
    folder.read("a.png")
}

#[test]
fn every_way_of_saving_keeps_working() {
    let session = Session::of("a.g2d", &square(1));
    for side in 2..5 {
        session.save_by_rename("a.g2d", square(side));
        session.until_width(side);
    }
    for side in 5..8 {
        fs::rename(session.folder.path("a.g2d"), session.folder.path("a.g2d~")).unwrap();
        session.save("a.g2d", square(side));
        session.until_width(side);
    }
    (8..40).for_each(|side| session.save("a.g2d", square(side)));
    session.until_width(39);
    assert_eq!(session.folder.picture("a.png").width, 39);
}

#[test]
fn a_program_that_is_deleted_may_come_back_with_its_folder() {
    let session = Session::of("art/a.g2d", &square(1));
    fs::remove_dir_all(session.folder.path("art")).unwrap();
    session.until_error("can't read art/a.g2d");
    fs::create_dir(session.folder.path("art")).unwrap();
    for side in 2..4 {
        session.save("art/a.g2d", square(side));
        session.until_width(side);
    }
}

#[test]
fn the_next_save_cancels_an_endless_loop() {
    for engine in ["interpret", "native"] {
        let line = format!("a.g2d --engine {engine}");
        let session = Session::start(Folder::with("a.g2d", square(1)), &line);
        for (side, body) in [(2, ""), (3, "circle(1, 1, 1) fill()"), (4, "input()")] {
            session.save("a.g2d", format!("print({side}) while (true) {{ {body} }}"));
            session.until_running(&side.to_string());
            assert_eq!(session.picture().width, side - 1);
            session.save("a.g2d", square(side));
            session.until_width(side);
        }
    }
}

#[test]
fn imports_are_followed_even_before_they_exist() {
    let session = Session::of("a.pprs", MAIN);
    session.until_error("lib/side");
    fs::create_dir(session.folder.path("lib")).unwrap();
    session.save("lib/side.pprs", module("return 2;"));
    session.until_width(2);
    session.save_by_rename("lib/side.pprs", module("return nope;"));
    session.until_error("nope");
    session.save("lib/side.pprs", module("while (true) { } return 1;"));
    session.until_running("");
    session.save("lib/side.pprs", module("return 3;"));
    session.until_width(3);
}

#[test]
fn images_are_followed() {
    let program = "size(4) image(imageGet(\"in/b.png\"), 2, 2)";
    let session =
        Session::start(Folder::with("a.g2d", program).and("in/b.png", png("#f00")), "a.g2d");
    assert_eq!(session.picture().pixel(1, 1), RED);
    session.save("in/b.png", png("#00f"));
    session.until_picture(|picture| picture.pixel(1, 1) == BLUE);
}

#[test]
fn a_picture_that_the_program_writes_and_loads_sets_off_no_run() {
    let program = "size(4) clear() i := 0\n\
        while (i < 20) { snapshot(\"b.png\") imageGet(\"b.png\") i = i + 1 }";
    let session = Session::of("a.g2d", program);
    session.until_said("a.g2d ran in", 1);
    assert!(!session.log("stderr").contains("was stopped"));
}

#[cfg(unix)]
#[test]
fn a_link_and_its_target_are_both_followed() {
    let folder = Folder::with("real/b.g2d", square(1));
    std::os::unix::fs::symlink("real/b.g2d", folder.path("a.g2d")).unwrap();
    let session = Session::start(folder, "a.g2d");
    session.save("real/b.g2d", square(2));
    session.until_width(2);
    session.save_by_rename("a.g2d", square(3));
    session.until_width(3);
}

#[cfg(unix)]
#[test]
fn a_target_may_come_back_with_its_folder_whatever_links_lead_to_it() {
    use std::os::unix::fs::symlink;

    let folder = Folder::with("real/a.pprs", MAIN).and("modules/side.pprs", module("return 1;"));
    for (target, link) in [("real", "middle"), ("middle/a.pprs", "a.pprs"), ("modules", "lib")] {
        symlink(target, folder.path(link)).unwrap();
    }
    let session = Session::start(folder, "a.pprs");
    fs::remove_dir_all(session.folder.path("modules")).unwrap();
    session.until_error("lib/side");
    fs::create_dir(session.folder.path("modules")).unwrap();
    session.save("modules/side.pprs", module("return 2;"));
    session.until_width(2);

    fs::remove_dir_all(session.folder.path("real")).unwrap();
    session.until_error("can't read a.pprs");
    fs::create_dir(session.folder.path("real")).unwrap();
    session.save("real/a.pprs", MAIN.replace("side.side()", "3"));
    session.until_width(3);
}
