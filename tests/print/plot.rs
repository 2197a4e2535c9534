//! `--plot`, as vpype reads it.

use super::{LANGUAGES, example};
use crate::support::{Folder, are_installed};

/// A canvas of 100 pixels square then has a millimetre for each.
const MILLIMETERS: &str = "--plot --paper 100x100mm --margin 0";

/// A layer's label and paths, and its lengths with the pen down and up in millimetres.
type Layer = (String, usize, f64, f64);

/// The layers that gfxc reports of a plot. vpype must find the same, inside the page.
#[track_caller]
fn plot(folder: &Folder, line: &str) -> Vec<Layer> {
    let finished = folder.gfxc(&format!("{line} -o out.svg")).success();
    let layer = |line: &str| {
        let (label, rest) = line.strip_prefix("layer ")?.rsplit_once(": ")?;
        let numbers: Vec<f64> = rest.split(' ').filter_map(|word| word.parse().ok()).collect();
        Some((label.to_string(), numbers[0] as usize, numbers[1], numbers[2]))
    };
    let layers: Vec<_> = finished.stderr.lines().filter_map(layer).collect();
    let svg = String::from_utf8(folder.read("out.svg")).unwrap();
    assert!(svg.lines().skip(1).all(|it| it.starts_with("</") || it.contains(r#"fill="none""#)));
    if are_installed(&["vpype"]) {
        let found = vpype_layers(&folder.consume("vpype read out.svg stat"));
        assert_layers(&found, &Vec::from_iter(layers.iter().map(|it| (&*it.0, it.1, it.2))));
        assert!(found.iter().zip(&layers).all(|(a, b)| is_near(a.3, b.3)), "{found:?} {layers:?}");
    }
    layers
}

fn vpype_layers(statistics: &str) -> Vec<Layer> {
    let layers = statistics.split("\nTotals").next().unwrap().split("\nLayer ").skip(1);
    let layer = |text: &str| {
        let field = |name| text.lines().find_map(|it| it.trim().strip_prefix(name));
        let length = |name| field(name).unwrap().parse::<f64>().unwrap() * 25.4 / 96.0;
        let paths = field("Path count: ").unwrap().parse().unwrap();
        (
            field("vp_name: ").unwrap_or_default().trim_matches('\'').into(),
            paths,
            length("Length: "),
            length("Pen-up length: "),
        )
    };
    layers.map(layer).collect()
}

fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= 0.1 + b / 1000.0
}

#[track_caller]
fn assert_layers(layers: &[Layer], expected: &[(&str, usize, f64)]) {
    let is_same =
        |(a, b): (&Layer, &(&str, usize, f64))| (&*a.0, a.1) == (b.0, b.1) && is_near(a.2, b.2);
    let all_same = layers.len() == expected.len() && layers.iter().zip(expected).all(is_same);
    assert!(all_same, "{layers:?}, not {expected:?}");
}

#[track_caller]
fn plot_g2d(source: &str) -> Vec<Layer> {
    plot(&Folder::with("a.g2d", format!("size(100) {source}")), &format!("run a.g2d {MILLIMETERS}"))
}

#[test]
fn each_colour_is_a_layer_in_order_of_first_use() {
    let layers = plot_g2d(
        "line(0, 0, 9, 9) stroke() fillColor(\"#fff\") clear()
         for y in range(10, 60, 10) {
             strokeColor(\"#f00\") line(10, y, 90, y) stroke()
             strokeColor(\"#00f\") line(90, y + 5, 10, y + 5) stroke()
         }
         fillColor(\"#0a0\") circle(50, 80, 10) fill()
         strokeColor(255, 0, 0, 0) line(0, 0, 50, 50) stroke()",
    );
    assert_layers(
        &layers,
        &[("1 #ff0000", 5, 400.0), ("2 #0000ff", 5, 400.0), ("3 #00aa00", 1, 62.8)],
    );
    assert_eq!(layers[0].3, 40.0);
}

#[test]
fn named_layers_come_before_colours_and_clips_cut_lines() {
    let layers = plot_g2d(
        "fillColor(linearGradient(0, 0, 99, 0, [\"#fff\", \"#000\"])) clear()
         layer(\"<cut & 5>\") rect(20, 20, 60, 60) stroke()
         layer(\"score\") push() circle(50, 50, 25) clip()
         line(0, 50, 100, 50) stroke() strokeColor(\"#f00\") line(0, 35, 100, 35) stroke() pop()
         layer(\"<cut & 5>\") lineCap(\"butt\") dashes(10, 10) line(-40, 90, 140, 90) stroke()",
    );
    assert_layers(&layers, &[("1 <cut & 5>", 6, 290.0), ("2 score", 2, 90.0)]);
}

#[test]
fn text_becomes_its_outlines() {
    let layers = plot_g2d("fillColor(\"#000\") fontSize(40) text(\"oil\", 50, 60)");
    assert_eq!((layers.len(), layers[0].1), (1, 5));
}

#[test]
fn a_turtles_square_is_one_closed_path() {
    let side = "MOVE(10). MOVE(10). MOVE(10). TURN_RIGHT. ";
    let source = format!("PROGRAM Square {{ GO_TO(50, 50). PEN_DOWN. {} }}", side.repeat(4));
    let folder = Folder::with("a.svgger", source);
    let layers = plot(&folder, &format!("emit-svg a.svgger 100 100 {MILLIMETERS}"));
    assert_layers(&layers, &[("1 #000000", 1, 120.0)]);
    let svg = String::from_utf8(folder.read("out.svg")).unwrap();
    assert_eq!((svg.matches('L').count(), svg.matches('Z').count()), (3, 1), "{svg}");
}

#[test]
fn gbc_keeps_its_lines_and_dots() {
    let folder = Folder::with("a.gbc", "p10,10d p40,50P p80,80d");
    let layers = plot(&folder, &format!("run a.gbc --size 100x100 {MILLIMETERS}"));
    assert_layers(&layers, &[("1 #000000", 2, 50.0)]);
}

#[test]
fn images_and_papyrus_are_left_out_with_a_warning() {
    let (folder, name) = example(LANGUAGES[1]);
    folder.gfxc(&format!("run {name} --plot -o out.svg")).fails(0, "W0060").fails(0, "no lines");
    folder.gfxc(&format!("run {name} --scale 0.1 -o p.png")).success();
    let folder =
        folder.and("a.g2d", "size(9) image(imageGet(\"p.png\"), 0, 0) line(0, 0, 4, 4) stroke()");
    folder.gfxc("run a.g2d --plot").fails(0, "W0060").fails(0, "1 path,");
}

#[test]
fn travel_is_no_longer_than_after_vpypes_own_sorting() {
    let source = include_str!("../../bench/programs/plot.g2d");
    let folder = Folder::with("a.g2d", source);
    let (_, paths, _, travel) = plot(&folder, "run a.g2d 3000 --seed 1 --plot").remove(0);
    // Through n random points in an area A, going to the nearest each time takes about 0.89 sqrt(n A).
    assert!(paths > 2990 && travel < 0.89 * 3000_f64.sqrt() * 1000.0 * 25.4 / 96.0, "{travel}");
    if are_installed(&["vpype"]) {
        folder.gfxc("emit-svg a.g2d 3000 --seed 1").success();
        let sorted = vpype_layers(&folder.consume("vpype read a.svg linemerge linesort stat"));
        assert!(travel <= sorted[0].3, "{travel} {sorted:?}");
    }
}
