//! `--paper`, `--margin`, `--dpi` and `--loop`.

use std::io::Cursor;

use super::{LANGUAGES, RED, WHITE, assert_near, example, extent};
use crate::support::{Folder, can_read_pdf};

/// It paints far beyond its canvas, which is twice as wide as it is high.
const WIDE: &str = "size(200, 100) fillColor(255, 0, 0) rect(-99, -99, 999, 999) fill()
strokeColor(255, 0, 0) strokeWeight(40) line(0, 0, 200, 0) stroke()";

fn png_info(file: &[u8]) -> png::Info<'static> {
    png::Decoder::new(Cursor::new(file)).read_info().unwrap().info().clone()
}

#[test]
fn every_format_puts_the_picture_in_the_same_place() {
    let folder = Folder::with("a.g2d", WIDE);
    let options = "--paper 4x5in --margin 0.5in --dpi 96 --background white";
    let names = ["a.png", "a.apng", "a.svg", "a.pdf"];
    for name in names.into_iter().filter(|name| *name != "a.pdf" || can_read_pdf()) {
        folder.gfxc(&format!("run a.g2d {options} -o {name}")).success();
        let picture = match name {
            "a.pdf" => folder.pdf_page(name, 1, (384, 480), 1),
            _ => folder.picture(name),
        };
        assert_eq!(picture.size(), (384, 480), "{name}");
        assert_near(extent(&picture, RED), [48, 168, 336, 312]);
        assert_eq!(extent(&picture, WHITE), [0, 0, 384, 480], "{name}");
    }
}

#[test]
fn a_named_size_turns_and_has_a_margin_of_ten_millimetres() {
    let folder = Folder::with("a.g2d", WIDE);
    folder.gfxc("run a.g2d --paper A6").success();
    let picture = folder.picture("a.png");
    assert_eq!((picture.size(), picture.pixel(0, 0)), ((1748, 1240), [0; 4]));
    assert_near(extent(&picture, RED), [118, 242, 1630, 998]);
    assert_eq!(png_info(&folder.read("a.png")).pixel_dims.unwrap().xppu, 11_811);

    let svg = folder.gfxc("emit-svg a.g2d --paper a4 -o -").success().stdout;
    assert!(svg.contains(r#"width="297mm""#) && svg.contains(r#"height="210mm""#), "{svg}");
    if can_read_pdf() {
        folder.gfxc("run a.g2d --paper letter -f pdf").success();
        assert!(folder.consume("pdfinfo a.pdf").contains("792 x 612 pts"));
    }
}

#[test]
fn every_language_fits_a_page() {
    for (folder, name) in LANGUAGES.map(example) {
        folder.gfxc(&format!("run {name} --paper 2x3in --dpi 50 -o out.png")).success();
        let picture = folder.picture("out.png");
        assert_eq!((picture.size(), picture.pixel(5, 75)), ((100, 150), [0; 4]), "{name}");
        assert!(picture.pixels.iter().any(|pixel| pixel[3] > 0), "{name}");
    }
}

#[test]
fn dpi_alone_changes_no_pixel_but_sets_the_printed_size() {
    let folder = Folder::with("a.g2d", WIDE);
    for format in ["png", "jpeg", "svg", "pdf"] {
        folder.gfxc(&format!("run a.g2d --dpi 200 -f {format}")).success();
    }
    let info = png_info(&folder.read("a.png"));
    let density = info.pixel_dims.unwrap();
    assert_eq!((info.size(), density.yppu, density.unit), ((200, 100), 7874, png::Unit::Meter));
    assert_eq!(folder.read("a.jpg")[6..18], *b"JFIF\0\x01\x02\x01\0\xc8\0\xc8");
    assert_eq!(folder.picture("a.svg").size(), (96, 48));
    if can_read_pdf() {
        assert!(folder.consume("pdfinfo a.pdf").contains("72 x 36 pts"));
    }
    folder.gfxc("run a.g2d").success();
    assert!(png_info(&folder.read("a.png")).pixel_dims.is_none());
}

#[test]
fn an_a2_poster_is_within_the_default_limits() {
    let folder = Folder::with("a.g2d", "size(100) fillColor(0, 0, 0, 99) circle(50, 50, 4) fill()");
    folder.gfxc("run a.g2d --paper a2").success();
    assert_eq!(png_info(&folder.read("a.png")).size(), (4961, 7016));
}

#[test]
fn a_banner_is_too_large_only_for_pixels() {
    let folder = Folder::with("a.g2d", WIDE);
    folder.gfxc("run a.g2d --paper 800x200cm").fails(2, "choose `--dpi 104` or less");
    folder.gfxc("run a.g2d --paper 800x200cm -f pdf").success();
    assert_eq!(folder.files(), ["a.g2d", "a.pdf"]);
}

#[test]
fn a_wrong_value_shows_the_forms_that_are_accepted() {
    let folder = Folder::with("a.g2d", WIDE);
    for (options, expected) in [
        ("--paper a44", "such as 210x297mm or 8x10in"),
        ("--paper 210x297", "in mm, cm, in or pt"),
        ("--paper 800x600px", "a0 to a10"),
        ("--paper 0x5mm", "a side must be from 1 mm"),
        ("--paper a4 --margin 10", "such as 10mm or 0.5in"),
        ("--paper a4 --margin -1mm", "such as 10mm or 0.5in"),
        ("--paper a4 --margin 11cm", "a length under 105mm"),
        ("--margin 1cm", "`--paper a4`"),
        ("--paper a4 --scale 1", "cannot be used with"),
        ("--dpi 0", "such as 300"),
        ("--loop -1", "0 for ever"),
        ("--seed 9..1", "write 1..9"),
        ("--seed 1-9", "a range such as 1..20"),
        ("--seed -4", "a list such as"),
        ("--sheet --seed 4", "`--seed 1..20`"),
        ("--sheet --seed 1..4 -f gif", "a still picture"),
        ("--sheet --seed 1..4 --plot", "a pen can't draw"),
        ("--sheet --seed 1..4 -o {seed}.png", "no one seed"),
        ("--sheet --seed 1..9999", "1 to 2500 seeds"),
        ("--seed 1,2 -o -", "can't share standard output"),
        ("--plot -o a.png", "only SVG"),
    ] {
        folder.gfxc(&format!("run a.g2d {options}")).fails(2, expected);
    }
    folder.gfxc("emit-ir a.g2d --seed 1..3").fails(2, "a whole number");
    assert_eq!(folder.files(), ["a.g2d"]);
}

#[test]
fn an_animation_plays_as_often_as_asked() {
    use gif::Repeat::{Finite, Infinite};
    let folder = Folder::with("a.g2d", "size(4) clear() snapshot() snapshot()");
    // A GIF counts the repeats after the first play.
    for (option, plays, repeats) in
        [("", 0, Infinite), ("--loop 1", 1, Finite(0)), ("--loop 3", 3, Finite(2))]
    {
        folder.gfxc(&format!("run a.g2d -f gif {option}")).success();
        let gif = folder.read("a.gif");
        assert_eq!(gif::DecodeOptions::new().read_info(&gif[..]).unwrap().repeat(), repeats);
        folder.gfxc(&format!("run a.g2d -f apng {option}")).success();
        assert_eq!(png_info(&folder.read("a.apng")).animation_control.unwrap().num_plays, plays);
    }
}
