//! Fonts, and where text is placed.

use crate::support::{Folder, Picture, picture, printed};

fn draw(body: &str) -> Picture {
    picture("a.g2d", &format!("size(120) fontSize(20 / 0.75) {body}"))
}

#[test]
fn each_line_is_anchored_and_the_block_is_placed_by_ay() {
    for font in ["mono", "serif"] {
        for (ay, first_y) in [(0.0, 60), (0.5, 48), (1.0, 60)] {
            let text = |words, y| format!("font(\"{font}\") text(\"{words}\", 100, {y}, 1, {ay}) ");
            let apart = draw(&(text("ab", first_y) + &text("Wide", first_y + 24)));
            let together = draw(&text("ab\\nWide", 60));
            let pairs = apart.pixels.iter().zip(&together.pixels);
            assert!(pairs.into_iter().all(|(a, b)| a[3].abs_diff(b[3]) <= 1), "{font} {ay}");
        }
    }
}

#[test]
fn the_width_is_that_of_the_widest_shaped_line() {
    let source = "fontSize(100 / 0.75) print(textWidth(\"ab\\nn\u{303}opq\\n\"), \" \")
        font(\"sans\") print(textWidth(\"AV\"), \" \", textWidth(\"A\") + textWidth(\"V\"))";
    assert_eq!(printed("a.g2d", source), "240 130 136");
}

#[test]
fn a_filled_text_path_looks_like_text() {
    let text = draw(r#"font("sans bold") rotate(0.2) text("Bog\nfit", 60, 40)"#);
    let path = draw(r#"font("sans bold") rotate(0.2) textPath("Bog\nfit", 60, 40) fill()"#);
    assert!(text.pixels.iter().any(|pixel| pixel[3] == 255));
    assert!(text.pixels.iter().zip(&path.pixels).all(|(a, b)| a[3].abs_diff(b[3]) <= 8));
}

#[test]
fn a_font_file_is_found_beside_the_program_and_lends_from_the_built_in_fonts() {
    let words = r#"text("Wave א", 60, 60)"#;
    let source = format!("size(120) fontSize(20 / 0.75) font(\"type/a.ttf\") {words}");
    let folder = Folder::with("art/a.g2d", source).and("art/type/a.ttf", dejavu::serif::regular());
    assert!(folder.gfxc("run --sandbox art/a.g2d").is_clean());
    assert_eq!(folder.picture("a.png"), draw(&format!("font(\"serif\") {words}")));
}

#[test]
fn a_bad_font_is_refused_with_its_reason() {
    let folder = Folder::with("a.g2d", "font(args()[0])")
        .and("short.ttf", &dejavu::serif::regular()[..9000])
        .and("notes.otf", "not a font");
    folder.gfxc("run a.g2d short.ttf").fails(1, "cut short or damaged");
    folder.gfxc("run a.g2d notes.otf").fails(1, "isn't a TrueType or OpenType file");
    folder.gfxc("run a.g2d Arial").fails(1, "\"sans bold\"");
    folder.gfxc("run a.g2d absent.ttf").fails(1, "absent.ttf");
}

#[test]
fn upright_text_under_a_viewport_is_centred_in_any_unit() {
    let under_viewport = r#"viewport(-1, 1, -1, 1) font("sans") fontSize(20 / 0.75 / 60)
        scale(1, -1) text("Axis", 0, 0)"#;
    let (a, b) = (draw(under_viewport), draw(r#"font("sans") text("Axis", 60, 60)"#));
    assert!(a.pixels.iter().zip(&b.pixels).all(|(a, b)| a[3].abs_diff(b[3]) <= 1));
}
