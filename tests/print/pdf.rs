//! PDF, as Poppler and qpdf read it. The conformance tests compare every case's pages too.

use super::{LANGUAGES, RED, example};
use crate::conformance::{BACKGROUND, Match, judge_pages};
use crate::support::{Folder, Picture, assert_none, can_read_pdf};

const THREE: &str = "size(40, 20) fillColor(255, 0, 0) rect(0, 0, 10, 20) fill() snapshot(NAME)
rect(30, 0, 10, 20) fill() snapshot(NAME) size(8, 80) clear() snapshot(NAME)";

fn pages(folder: &Folder, name: &str) -> usize {
    folder.consume(&format!("qpdf --check {name}"));
    folder.consume(&format!("qpdf --show-npages {name}")).trim().parse().unwrap()
}

#[test]
fn pictures_are_pages_unless_the_name_has_a_number() {
    for (name, options, expected, count) in [
        ("\"b.pdf\"", "", ["b.pdf"].as_slice(), 3),
        ("", "-f pdf", &["a.pdf"], 3),
        ("\"b.png\"", "-o c.pdf", &["c.pdf"], 3),
        ("", "-o c{n}.pdf", &["c1.pdf", "c2.pdf", "c3.pdf"], 1),
    ] {
        let folder = Folder::with("a.g2d", THREE.replace("NAME", name));
        assert!(folder.gfxc(&format!("run a.g2d {options}")).is_clean());
        assert_eq!(folder.files()[1..], *expected);
        assert!(!can_read_pdf() || expected.iter().all(|name| pages(&folder, name) == count));
    }
    let computed =
        Folder::with("a.g2d", "kind := \"pdf\" kind = kind clear() snapshot(\"a.\" + kind)");
    computed.gfxc("run a.g2d").fails(1, "that needs `-f pdf`");
}

#[test]
fn the_pages_of_several_files_may_alternate() {
    let program = r#"size(9) for i in range(3) { circle(i, 4, 2) fill()
        snapshot("front.pdf") snapshot("film.gif") snapshot("back.pdf") }"#;
    let folder = Folder::with("a.g2d", program);
    assert!(folder.gfxc("run a.g2d").is_clean());
    assert_eq!(folder.files(), ["a.g2d", "back.pdf", "film.gif", "front.pdf"]);
    for (name, format) in [("front.pdf", "pdf"), ("back.pdf", "pdf"), ("film.gif", "gif")] {
        let alone = Folder::with(
            "a.g2d",
            "size(9) for i in range(3) { circle(i, 4, 2) fill() snapshot() }",
        );
        alone.gfxc(&format!("run a.g2d -f {format}")).success();
        assert!(folder.read(name) == alone.read(&format!("a.{format}")), "{name}");
    }
}

#[test]
fn each_page_has_its_own_size_and_what_was_drawn_by_then() {
    if !can_read_pdf() {
        return;
    }
    let folder = Folder::with("a.g2d", THREE.replace("NAME", "") + " print(args()[0] + 1)");
    folder.gfxc("run a.g2d -f pdf").fails(1, "wrote a.pdf");
    let sizes = folder.consume("pdfinfo -f 1 -l 3 a.pdf");
    assert!(
        sizes.contains("2 size:  30 x 15 pts") && sizes.contains("3 size:  6 x 60 pts"),
        "{sizes}"
    );
    let ends = |page| {
        let picture = folder.pdf_page("a.pdf", page, (40, 20), 1);
        [5, 35].map(|x| picture.pixel(x, 10) == RED)
    };
    assert_eq!([ends(1), ends(2)], [[true, false], [true, true]]);
}

#[test]
fn the_bytes_depend_only_on_the_program() {
    for (folder, name) in LANGUAGES.map(example) {
        folder.gfxc(&format!("run {name} --seed 1 -j 1 -o 1.pdf")).success();
        folder.gfxc(&format!("run {name} --seed 1 -j 4 -o 2.pdf")).success();
        assert!(folder.read("1.pdf") == folder.read("2.pdf"), "{name}");
    }
}

#[test]
fn memory_and_shared_content_do_not_grow_with_the_pages() {
    let papyrus = "def main() { n: int = 0; while (n < 300) { create_canvas(128, 128); save_canvas(); n = n + 1; } }";
    let folder = Folder::with("a.pprs", papyrus);
    // The pages' pixels come to 19 MiB.
    folder.gfxc("run a.pprs -f pdf --max-memory 1M").success();
    assert!(!can_read_pdf() || pages(&folder, "a.pdf") == 300);

    let busy = "for i in range(9000) { line(randf() * 99, 0, randf() * 99, 99) stroke() }";
    let folder = Folder::with("a.g2d", format!("{busy} for i in range(50) {{ snapshot() }}"));
    folder.gfxc("run a.g2d -o a.pdf").success();
    let folder = folder.and("b.g2d", busy);
    folder.gfxc("run b.g2d -o b.pdf").success();
    assert!(folder.read("a.pdf").len() < 2 * folder.read("b.pdf").len());
}

#[test]
fn a_thousand_pages_that_each_add_a_mark_stay_small() {
    let program = "size(1000, 2) fillColor(255, 0, 0)
        for x in range(1000) { rect(x, 0, 1, 2) fill() snapshot() }";
    let folder = Folder::with("a.g2d", program);
    folder.gfxc("run a.g2d -f pdf").success();
    assert!(folder.read("a.pdf").len() < 1000 * 1000);
    if can_read_pdf() {
        assert_eq!(pages(&folder, "a.pdf"), 1000);
        let page = folder.pdf_page("a.pdf", 700, (1000, 2), 1);
        assert!((0..699).all(|x| page.pixel(x, 1) == RED) && page.pixel(702, 1) != RED);
    }
}

#[test]
fn a_pixel_canvas_is_one_exact_unsmoothed_image() {
    if !can_read_pdf() {
        return;
    }
    let (folder, name) = example(LANGUAGES[1]);
    folder.gfxc(&format!("run {name} --paper a4 -o out.pdf")).success();
    folder.gfxc(&format!("run {name} -o out.png")).success();
    let list = folder.consume("pdfimages -list out.pdf");
    let [_, _, row] = list.lines().collect::<Vec<_>>()[..] else { panic!("{list}") };
    assert_eq!(row.split_whitespace().nth(9), Some("no"), "{list}");
    folder.consume("pdfimages -png out.pdf image");
    assert_eq!(Picture::decode(&folder.read("image-000.png")), folder.picture("out.png"));
}

#[test]
fn text_can_be_searched_and_its_font_is_a_subset() {
    if !can_read_pdf() {
        return;
    }
    let source = "size(400, 200) fontSize(20) text(\"Grüße (Ω) \\\\ 42\", 200, 40) snapshot()
        clear() rotate(0.1) text(\"second page\", 200, 90) snapshot()";
    let folder = Folder::with("a.g2d", source);
    folder.gfxc("run a.g2d -f pdf").success();
    assert_eq!(folder.consume("pdftotext -l 1 a.pdf -").trim(), "Grüße (Ω) \\ 42");
    assert_eq!(
        folder.consume("pdftotext -raw -f 2 a.pdf -").split_whitespace().collect::<String>(),
        "secondpage"
    );
    let fonts = folder.consume("pdffonts a.pdf");
    assert!(fonts.lines().count() == 3 && fonts.contains("+DejaVuSansMono"), "{fonts}");
    assert!(fonts.contains("yes yes yes") && folder.read("a.pdf").len() < 12_000, "{fonts}");
}

/// Each starts on a canvas of 100 pixels square.
const SCENES: &[(&str, &str)] = &[
    (
        "linear",
        "fillColor(linearGradient(20, 0, 80, 30, [[0, \"#00f\"], [0, \"#f00\"], [0.5, \"#ff0\"], [0.5, \"#000\"], [1, \"#fff\"]])) rect(5, 5, 90, 90) fill()",
    ),
    (
        "radial",
        "scale(1, 0.5) strokeColor(radialGradient(50, 100, 50, [\"#f00\", \"#00f\"])) strokeWeight(20) line(10, 20, 90, 180) stroke()",
    ),
    (
        "fading",
        "fillColor(radialGradient(50, 50, 45, [\"#f00\", [255, 255, 0, 0]])) opacity(0.8) rect(0, 0, 100, 70) fill() fillColor(\"#000\") rect(0, 80, 100, 9) fill()",
    ),
    (
        "clips",
        "fillColor(\"#f00\") push() circle(50, 50, 40) clip() push() fillRule(\"evenodd\") rect(0, 0, 50, 99) rect(20, 40, 20, 20) clip() fillColor(\"#00f\") rect(0, 0, 99, 99) fill() pop() rect(60, 0, 99, 50) fill() pop() rect(0, 0, 9, 9) fill()",
    ),
    (
        "deep_clips",
        "for i in range(40) { rect(i, i / 2, 99, 70) clip() fillColor(i * 6, 0, 0) rect(0, 0, 99, 99) fill() }",
    ),
    (
        "blends",
        "fillColor(200, 90, 30) rect(0, 0, 100, 50) fill() x := 0 for mode in [\"multiply\", \"screen\", \"overlay\", \"darken\", \"lighten\", \"difference\"] { blendMode(mode) fillColor(40, 220, 130, 230) rect(x, 20, 15, 60) fill() x += 16 }",
    ),
    (
        "pens",
        "strokeWeight(9) lineJoin(\"miter\") lineCap(\"square\") moveTo(15, 40) lineTo(30, 15) lineTo(45, 40) stroke() line(70, 20, 70, 20) stroke() lineCap(\"butt\") dashes(9, 4) dashOffset(5) circle(60, 65, 22) stroke()",
    ),
    (
        "huge",
        "fillColor(\"#f00\") circle(50, 1000000000.0, 999999950.0) fill() dashes(9, 9) strokeWeight(3) line(-100000000, 20, 100000000, 20) stroke() fontSize(90000) text(\"█\", 90, 20000, 0, 0)",
    ),
    (
        "images",
        "p := imageGet(\"p.png\") rotate(0.2) image(p, 20, 0) opacity(0.5) scale(1.5, 1.5) image(p, 20, 20)",
    ),
    (
        "gradient_text",
        "strokeColor(linearGradient(0, 0, 99, 0, [\"#f00\", [0, 0, 255, 99]])) fontSize(50) text(\"A漢g\", 50, 60)",
    ),
];

#[test]
fn paints_clips_and_blends_look_as_they_do_in_pixels() {
    if !can_read_pdf() {
        return;
    }
    let stamp =
        Folder::with("p.g2d", "size(30) fillColor(255, 255, 0, 200) circle(15, 15, 14) fill()");
    stamp.gfxc("run p.g2d").success();
    assert_none(SCENES.iter().filter_map(|(name, source)| {
        let folder =
            Folder::with("a.g2d", format!("size(100) {source}")).and("p.png", stamp.read("p.png"));
        for output in ["all.pdf", "{n}.png"] {
            folder.gfxc(&format!("run a.g2d --background {BACKGROUND} -o {output}")).success();
        }
        std::fs::remove_file(folder.path("p.png")).unwrap();
        judge_pages(&folder, Match::Close, name).err().map(|why| format!("{name}: {why}"))
    }));
}

#[test]
fn the_blend_mode_that_pdf_lacks_gets_a_warning() {
    let folder = Folder::with("a.g2d", "size(9) blendMode(\"add\") rect(0, 0, 5, 5) fill()");
    folder.gfxc("run a.g2d -f pdf").fails(0, "PDF has no blend mode `add`");
}
