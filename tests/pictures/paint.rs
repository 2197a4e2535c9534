//! Pictures whose right values are those of real arithmetic.

use png::{BitDepth, ColorType};

use super::{as_png_and_svg, g2d_as_png_and_svg, ink};
use crate::support::{Folder, Picture, picture};

const ON_WHITE: &str = "fillColor(255, 255, 255) clear()";

fn times(count: u32, body: &str) -> String {
    format!("i := 0 while (i < {count}) {{ {body} i = i + 1 }}")
}

#[track_caller]
fn assert_near(pixel: [u8; 4], expected: [u8; 4], within: u8) {
    assert!(pixel.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= within), "{pixel:?}");
}

#[track_caller]
fn scaled(folder: &Folder, scale: f64) -> Picture {
    folder.gfxc(&format!("run a.g2d --scale {scale}")).success();
    folder.picture("a.png")
}

fn png(width: u32, height: u32, pixel: impl Fn(u32, u32) -> [u8; 4]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(ColorType::Rgba);
    encoder.set_depth(BitDepth::Eight);
    let data: Vec<_> = (0..width * height).flat_map(|n| pixel(n % width, n / width)).collect();
    encoder.write_header().unwrap().write_image_data(&data).unwrap();
    file
}

#[test]
fn faint_layers_add_up_to_their_colour() {
    for (alpha, weight, count) in
        [(10, 0.1, 3000), (2, 0.2, 3000), (1, 0.05, 30_000), (1, 1.0, 200)]
    {
        let lines = times(count, "line(-1, 1.5, 3, 1.5) stroke()");
        let source = format!(
            "size(2) {ON_WHITE} strokeColor(40, 90, 160, {alpha}) strokeWeight({weight}) {lines}"
        );
        let left =
            (0..count).fold(1.0, |left: f64, _| left * (1.0 - f64::from(alpha) / 255.0 * weight));
        let expected =
            [40.0, 90.0, 160.0, 255.0].map(|it| (it + (255.0 - it) * left).round() as u8);
        assert_near(picture("a.g2d", &source).pixel(1, 1), expected, 1);
    }
}

#[test]
fn trails_fade_out_entirely() {
    let source = format!(
        "size(2) {ON_WHITE} fillColor(16, 19, 28, 5) {}",
        times(3000, "rect(0, 0, 2, 2) fill()")
    );
    assert_eq!(picture("a.g2d", &source).pixel(1, 1), [16, 19, 28, 255]);
}

#[test]
fn a_faint_image_keeps_its_hue_as_it_piles_up() {
    let stamps = times(1500, "imageAt(p, 0.25, 0, 0, 0)");
    let folder =
        Folder::with("a.g2d", format!("size(4) {ON_WHITE} p := imageGet(\"in.png\") {stamps}"));
    let folder = folder.and("in.png", png(4, 4, |_, _| [40, 90, 160, 2]));
    assert_near(scaled(&folder, 1.0).pixel(2, 2), [40, 90, 160, 255], 1);
}

#[test]
fn a_mesh_in_one_path_has_no_cracks_whichever_way_its_triangles_run() {
    let cell = "x := i % 74 * c  y := i / 74 * c
        triangle(x, y, x + c, y, x, y + c) triangle(x + c, y + c, x + c, y, x, y + c)";
    let source = format!("size(200) c := 200.0 / 74 {} fill()", times(74 * 74, cell));
    assert!(picture("a.g2d", &source).pixels.iter().all(|pixel| *pixel == [255; 4]));
}

#[test]
fn shared_edges_keep_their_weight() {
    for (cells, weight, alpha) in [(38, 1.0, 128), (20, 0.4, 51)] {
        let grid = times(cells * cells, &format!("rect(i % {cells} * 5, i / {cells} * 5, 5, 5)"));
        let picture =
            picture("a.g2d", &format!("size(200) {grid} strokeWeight({weight}) stroke()"));
        [49, 50].into_iter().for_each(|x| assert_near(picture.pixel(x, 52), [0, 0, 0, alpha], 1));
    }
}

#[test]
fn thin_bars_in_one_path_have_their_area() {
    let picture =
        picture("a.g2d", "size(40) rect(0, 10.15, 40, 0.2) rect(0, 20.3, 40, 0.2) fill()");
    assert_eq!([picture.pixel(20, 10)[3], picture.pixel(20, 20)[3]], [51, 51]);
}

#[test]
fn small_dots_have_their_area() {
    for radius in [0.25, 0.5, 1.0, 2.0] {
        let expected = 64.0 * std::f64::consts::PI * radius * radius;
        for dot in [format!("circle(x, y, {radius}) fill()"), "line(x, y, x, y) stroke()".into()] {
            let dots = times(64, &format!("x := 3 + i % 8 * 6.13  y := 3 + i / 8 * 6.13 {dot}"));
            let ink =
                ink(&picture("a.g2d", &format!("size(50) strokeWeight(2 * {radius}) {dots}")));
            assert!((ink / expected - 1.0).abs() < 0.015, "{ink} for {expected}: {dot}");
        }
    }
}

#[test]
fn tiles_leave_no_seam_at_any_scale() {
    let tiles = [
        times(400, "rect(i % 20, i / 20, 1, 1) fill()"),
        times(16, "rect(i % 4 * 5, i / 4 * 5, 5, 5) fill()"),
        "rotate(HALF_PI, 10, 10) scale(0.1, 0.1)".to_owned()
            + &times(16, "rect(i % 4 * 50, i / 4 * 50, 50, 50) fill()"),
        times(16, "imageAt(imageGet(\"in.png\"), i % 4 * 5, i / 4 * 5, 0, 0)"),
        times(10, "rect(2 * i, 0, 1, 20)")
            + "fill()"
            + &times(10, "rect(2 * i + 1, 0, 1, 20)")
            + "fill()",
    ];
    for tiles in tiles {
        let folder = Folder::with("a.g2d", format!("size(20) {tiles}"))
            .and("in.png", png(5, 5, |_, _| [255; 4]));
        for scale in [0.35, 0.5, 1.25, 2.7] {
            assert!(
                scaled(&folder, scale).pixels.iter().all(|it| *it == [255; 4]),
                "{scale} {tiles}"
            );
        }
    }
    let folder =
        Folder::with("a.g2d", format!("size(20) {}", times(4, "rect(i * 5, 0, 5, 20) fill()")));
    let [png, svg] = as_png_and_svg(&folder, "a.g2d --scale 1.3");
    assert_eq!(png, svg);
}

#[test]
fn a_rule_of_one_pixel_does_not_vanish_in_a_thumbnail() {
    let folder = Folder::with("a.g2d", "size(40) rect(0, 8, 40, 1) fill()");
    assert_eq!(scaled(&folder, 0.25).pixel(5, 2), [255, 255, 255, 64]);
}

#[test]
fn a_shrunken_image_is_averaged_under_any_matrix() {
    // Each pixel covers about a whole number of stripes.
    let stripes = png(240, 240, |x, _| if x % 4 == 0 { [0, 0, 0, 255] } else { [255; 4] });
    for matrix in [
        "scale(0.25, 0.25)",
        "scale(0.06, 2)",
        "rotate(0.5) scale(0.1, 0.1)",
        "scale(0.058, 1) rotate(0.8)",
    ] {
        let source =
            format!("size(8) translate(4, 4) {matrix} imageAt(imageGet(\"in.png\"), 0, 0)");
        let picture = scaled(&Folder::with("a.g2d", source).and("in.png", &stripes), 1.0);
        picture.pixels.iter().for_each(|&pixel| assert_near(pixel, [191, 191, 191, 255], 8));
    }
}

#[test]
fn a_picture_that_fits_only_in_8_bits_is_still_made() {
    // 200 x 200 takes 160 KB in 8 bits, and an animation holds three frames besides.
    let frames = times(4, "circle(50 * i, 99, 40) fill() snapshot()");
    let folder = Folder::with("a.g2d", format!("size(200) {frames}"));
    assert!(folder.gfxc("run a.g2d -o deep.gif --max-memory 1M").is_clean());
    assert!(folder.gfxc("run a.g2d -o a.gif --max-memory 720K").success().stderr.contains("W0055"));
}

#[test]
fn a_hairline_and_a_line_from_afar_are_strokes_in_svg() {
    for line in ["strokeWeight(0.01) line(3, 3, 17, 12)", "line(-100000000, 0, 17, 12)"] {
        let source = format!("size(20) {line} stroke()");
        let file = Folder::with("a.g2d", &source).gfxc("emit-svg a.g2d -o -").success().stdout;
        assert!(file.contains("stroke=\"#000000\"") && !file.contains("fill=\"#"), "{file}");
        assert!(g2d_as_png_and_svg(&source).iter().all(|picture| ink(picture) > 0.1));
    }
}
