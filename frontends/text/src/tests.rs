use gfxc_ir::drawing::{Glyph, PlacedGlyph};
use gfxc_ir::runtime::Control;

use super::*;

fn layout(text: &str, font: &str) -> Layout {
    Library::default().layout(text, FontId::built_in(font).unwrap(), &Control::default()).unwrap()
}

fn width(text: &str, font: &str) -> f64 {
    layout(text, font).lines[0].width
}

fn each<T>(text: &str, font: &str, part: impl Fn(&PlacedGlyph) -> T) -> Vec<T> {
    layout(text, font).glyphs.iter().map(part).collect()
}

fn ids(text: &str, font: &str) -> Vec<u32> {
    each(text, font, |placed| placed.glyph.id)
}

#[test]
fn proportional_fonts_are_kerned_and_have_ligatures() {
    assert!(width("AV", "sans") < width("A", "sans") + width("V", "sans") - 0.03);
    assert_eq!(ids("fi", "serif").len(), 1);
}

#[test]
fn every_monospace_character_has_one_cell_and_an_accent_has_none() {
    for text in ["fifé", "q\u{303}x\u{301}yz", "שלום", "a漢\tb"] {
        assert_eq!(width(text, "mono"), 4.0 * 0.6, "{text}");
    }
    assert_eq!(ids("n\u{303}", "mono"), ids("ñ", "mono"));
}

#[test]
fn plain_text_is_placed_as_shaping_would_place_it() {
    let ascii: String = (' '..='~').collect();
    for font in ["mono", "mono bold"] {
        let place = |text: &str| each(text, font, |placed| (placed.glyph.id, placed.position));
        assert_eq!(place(&ascii), place(&format!("{ascii}é"))[..ascii.len()]);
    }
}

#[test]
fn right_to_left_runs_are_reordered_and_joined_in_any_font() {
    for font in FontId::built_in_names() {
        assert_eq!(each("a אב 12", font, |it| it.cluster), [0, 1, 7, 8, 6, 4, 2], "{font}");
        let (alone, joined) = (ids("ب", font)[0], ids("ببب", font));
        assert!(joined.len() == 3 && !joined.contains(&alone) && !joined.contains(&0), "{font}");
    }
}

#[test]
fn a_box_stands_only_for_what_no_font_has() {
    let is_box = each("aא漢ב", "serif", |placed| placed.glyph.id == Glyph::MISSING);
    assert_eq!(is_box.iter().filter(|&&is_box| is_box).count(), 1);
    let boxed = each("a\u{1ab0}", "sans", |it| (it.glyph.id == Glyph::MISSING, it.cluster));
    assert_eq!(boxed, [(false, 0), (true, 1)]);
}

#[test]
fn lines_end_at_line_feeds() {
    let placed = each("a\r\n\nb", "sans", |it| (it.position.x, it.position.y, it.cluster));
    assert_eq!(placed, [(0.0, 0.0, 0), (0.0, 2.4, 4)]);
}

#[test]
fn a_bad_file_is_refused_with_its_reason() {
    let font = dejavu::serif::regular();
    let load = |bytes: &[u8]| Library::default().load(bytes.to_vec()).err();
    assert_eq!(load(font), None);
    assert_eq!(load(b""), Some(BadFont::NotAFont));
    assert_eq!(load(b"wOF2 and so on"), Some(BadFont::Compressed));
    for length in [4, 100, font.len() / 2] {
        assert_eq!(load(&font[..length]), Some(BadFont::Damaged));
    }
}

#[test]
fn a_font_with_damaged_tables_never_panics() {
    let font = dejavu::sans_mono::regular();
    for stride in (3..400).step_by(13) {
        let mut damaged = font.to_vec();
        damaged.iter_mut().skip(400).step_by(stride).for_each(|byte| *byte ^= stride as u8);
        let mut library = Library::default();
        if let Ok(id) = library.load(damaged) {
            let layout = library.layout("AVé q\u{303} لا אב", id, &Control::default()).unwrap();
            assert!(layout.lines[0].width.is_finite());
        }
    }
}
