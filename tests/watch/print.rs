//! Paper and several seeds under `watch`.

use super::session::Session;
use crate::support::Folder;

const SQUARE: &str = "size(10) fillColor(randi(99), 0, 0)\nrect(0, 0, 5, 5) fill()";

#[test]
fn the_page_shows_the_paper_and_finds_shapes_on_it() {
    let line = "a.g2d --paper 1x2in --margin 0 --dpi 100 -o a.pdf";
    let session = Session::start(Folder::with("a.g2d", SQUARE), line);
    assert_eq!(session.picture().size(), (100, 200));
    let hits = session.json("/source?x=40&y=90");
    assert!(hits[0]["outline"].as_str().unwrap().contains("50.00 100.00L0.00 100.00"), "{hits}");
    assert_eq!(session.json("/source?x=40&y=40").as_array().unwrap().len(), 0);
    session.until_said("wrote a.pdf", 1);
}

#[test]
fn every_save_runs_all_the_seeds() {
    let session = Session::start(Folder::with("a.g2d", SQUARE), "a.g2d --seed 3..5");
    session.save("a.g2d", "size(20) clear()");
    session.until_width(20);
    ["a_3.png", "a_4.png", "a_5.png"].iter().for_each(|name| session.until_said(name, 2));
}

#[test]
fn the_page_shows_the_sheet_and_the_errors_of_its_runs() {
    let session = Session::start(Folder::with("a.g2d", SQUARE), "a.g2d --seed 1..4 --sheet");
    assert_eq!(session.picture().size(), (56, 80));
    assert_eq!(session.json("/source?x=1&y=1").as_array().unwrap().len(), 0);
    session.save("a.g2d", "size(20) clear()");
    session.until_width(76);
    session.save("a.g2d", "print(args()[0] + 1)");
    session.until_error("a.g2d:1");
}

#[test]
fn a_sheet_has_a_control_for_each_parameter() {
    let program = Folder::with("a.g2d", r#"size(param("side", 10)) clear()"#);
    let session = Session::start(program, "a.g2d --seed 1..4 --sheet");
    session.until_width(56);
    assert_eq!(session.json("/state")["parameters"].as_array().unwrap().len(), 1);
    session.ask("POST /parameter?name=side&value=20");
    session.until_width(76);
}
