use std::io::{Cursor, read_to_string};
use std::sync::Arc;

use gfxc_geometry::Viewport;
use gfxc_ir::drawing::kurbo::PathEl::{ClosePath, CurveTo, LineTo, MoveTo};
use gfxc_ir::drawing::kurbo::{Affine, BezPath, Circle, Line, Point, Shape};
use gfxc_ir::drawing::{Color, Command, Image};
use gfxc_ir::runtime::{Control, Random};
use gfxc_raster::Canvas;
use resvg::{tiny_skia, usvg};

use crate::Document;

const SIDE: u32 = 60;
const GLASS: Color = Color::new(200, 30, 90, 128);

fn svg(scale: f64, commands: &[Command]) -> String {
    let viewport = Viewport::new(SIDE, SIDE, scale).unwrap();
    let mut document = Document::new(viewport, Cursor::new(Vec::new()), &Control::default());
    document.draw(commands, &|| Ok(())).unwrap();
    read_to_string(document.read(Some(Color::WHITE), &|| Ok(())).unwrap()).unwrap()
}

fn painted(scale: f64, batches: &[&[Command]]) -> Image {
    let viewport = Viewport::new(SIDE, SIDE, scale).unwrap();
    let mut canvas = Canvas::new(viewport, &Control::default()).unwrap();
    batches.iter().for_each(|batch| canvas.paint(batch, 1, &|| Ok(())).unwrap());
    canvas.picture(Some(Color::WHITE), &|| Ok(())).unwrap()
}

/// Checks that resvg draws the SVG as the raster backend draws the commands, and gives the SVG.
#[track_caller]
fn assert_alike(scale: f64, commands: &[Command], tolerance: u8) -> String {
    let expected = painted(scale, &[commands]);
    assert!(expected.pixels.iter().any(|pixel| *pixel != u32::MAX));

    let text = svg(scale, commands);
    let tree = usvg::Tree::from_str(&text, &Default::default(), &Default::default()).unwrap();
    let mut pixmap = tiny_skia::Pixmap::new(expected.width, expected.height).unwrap();
    resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixmap.as_mut());
    let expected = expected.pixels.iter().flat_map(|pixel| pixel.to_le_bytes());
    let worst = expected.zip(pixmap.data()).map(|(a, b)| a.abs_diff(*b)).max().unwrap();
    assert!(worst <= tolerance, "a channel is off by {worst} in {text:.2000}");
    text
}

/// resvg samples a pixel sixteen times, so its edges are this coarse.
const EDGE: u8 = 72;

fn stroke(shape: impl Shape, color: Color, width: f64, dashes: &[f64]) -> Command {
    let dashes = (!dashes.is_empty()).then(|| dashes.into());
    Command::Stroke { path: shape.to_path(0.01), color, width, dashes }
}

fn segment(from: (f64, f64), to: (f64, f64), color: Color, width: f64) -> Command {
    Command::Segment { from: from.into(), to: to.into(), color, width }
}

fn disc() -> Command {
    Command::Fill { path: Circle::new((30.0, 30.0), 20.0).to_path(0.01), color: GLASS }
}

#[test]
fn shapes_look_as_they_are_painted() {
    let line = Line::new((5.0, 9.0), (55.0, 40.0));
    let dot = Line::new((10.0, 50.0), (10.0, 50.0));
    let commands = [disc(), stroke(line, GLASS, 3.0, &[6.0]), stroke(dot, Color::BLACK, 8.0, &[])];
    assert_alike(1.0, &commands, EDGE);
    assert_alike(2.5, &commands, EDGE);
}

#[test]
fn wild_numbers_are_clipped() {
    let dashed = stroke(Line::new((-1e8, 5.0), (1e8, 5.0)), Color::BLACK, 2.0, &[2.0, 5.0]);
    let broken = BezPath::from_svg("M0 30L20 30L1e999 0L40 30L1e300 1e300").unwrap();
    let text = assert_alike(1.0, &[dashed, stroke(broken, Color::BLACK, 4.0, &[])], EDGE);
    assert!(text.len() < 50_000 && !text.contains("inf"));
}

#[test]
fn any_numbers_give_a_sound_file_and_leave_the_painter_clean() {
    const WILD: [f64; 12] =
        [0.0, 1e-300, 1e-9, 0.5, 60.0, 1083.0, 1e5, 3e9, 1e40, f64::MAX, f64::INFINITY, f64::NAN];
    let mut random = Random::new(1);
    let mut number = || match random.between(-30, 30) {
        wild @ -11..=11 => WILD[wild.unsigned_abs() as usize].copysign(wild as f64),
        _ => random.between(-500, 6500) as f64 / 100.0,
    };
    let image = Arc::new(Image { width: 2, height: 2, pixels: vec![0x80ff_8040; 4] });
    for round in 0..150 {
        let [a, b, c, d, e] = [(); 5].map(|()| Point::new(number(), number()));
        let path = BezPath::from_vec(vec![MoveTo(a), LineTo(b), CurveTo(c, d, e), ClosePath]);
        let transform = Affine::new([(); 6].map(|()| number()));
        let (color, width) = (GLASS, number());
        let dashes = (round % 2 == 0).then(|| [number(), number()].into());
        let commands = [
            Command::Fill { path: path.clone(), color },
            Command::Stroke { path, color, width, dashes },
            Command::Segment { from: a, to: b, color: Color::BLACK, width },
            Command::PixelLine { from: c.floor(), to: d.floor(), color },
            Command::Text { text: "g@".into(), transform, color },
            Command::Image { image: image.clone(), transform },
        ];
        let scale = [1.0, 0.3, 2.2][round % 3];
        let text = svg(scale, &commands);
        assert!(!text.contains("\"NaN") && !text.contains("\"inf"), "{commands:?}");
        usvg::Tree::from_str(&text, &Default::default(), &Default::default()).unwrap();

        let afterwards = [Command::Clear { color: Color::WHITE }, disc()];
        assert!(painted(scale, &[&commands, &afterwards]) == painted(scale, &[&afterwards]));
    }
}

#[test]
fn merged_segments_keep_their_butt_caps() {
    let corner = [((10.0, 10.0), (40.0, 10.0)), ((40.0, 10.0), (40.0, 40.0))];
    let draw = |color| corner.map(|(from, to)| segment(from, to, color, 8.0));
    assert_eq!(assert_alike(1.0, &draw(Color::BLACK), 1).matches("<path").count(), 1);
    assert_eq!(assert_alike(1.0, &draw(GLASS), 2).matches("<path").count(), 2);
}

#[test]
fn a_retraced_segment_is_not_merged() {
    let lines = [((10.0, 10.0), (40.0, 10.0)), ((40.0, 10.0), (20.0, 10.0))];
    assert_alike(1.0, &lines.map(|(from, to)| segment(from, to, Color::BLACK, 3.0)), 2);
}

#[test]
fn clearing_drops_what_it_covers() {
    let round = [Command::Clear { color: Color::TRANSPARENT }, disc()];
    let rounds: Vec<_> = (0..50).flat_map(|_| round.clone()).collect();
    assert_eq!(svg(1.0, &rounds), svg(1.0, &round));
}

#[test]
fn text_is_outlines_and_never_markup() {
    let transform = Affine::translate((2.0, 30.0)) * Affine::scale(14.0);
    let text = Command::Text { text: "<b>漢\"&".into(), transform, color: Color::BLACK };
    let file = assert_alike(1.0, &[text], EDGE);
    assert!(file.is_ascii() && !file.contains("<b") && !file.contains('&'));
}

#[test]
fn pixels_are_crisp_when_enlarged() {
    let image =
        Arc::new(Image { width: 2, height: 2, pixels: vec![0xff00_00ff, 0, 0x80ff_0000, 0] });
    let commands = [
        Command::Bitmap { x: 3, y: -1, image },
        Command::PixelLine { from: (0.0, 0.0).into(), to: (70.0, 31.0).into(), color: GLASS },
        Command::Pixel { x: 9, y: 4, color: Color::BLACK },
    ];
    assert!(!assert_alike(4.0, &commands, 2).contains("<image"));
}

#[test]
fn an_image_is_embedded_once() {
    let image = Arc::new(Image { width: 9, height: 9, pixels: vec![0xff20_4080; 81] });
    let draw = |x| Command::Image { image: image.clone(), transform: Affine::translate((x, 5.0)) };
    assert_eq!(assert_alike(1.0, &[draw(3.0), draw(30.0)], 1).matches("base64").count(), 1);
}

#[test]
fn a_very_long_path_is_split_under_one_opacity() {
    let mut path = BezPath::new();
    path.move_to((0.0, 0.0));
    (0..200_000).for_each(|n| path.line_to((f64::from(n % 2) * 40.11, f64::from(n % 3) * 20.13)));
    let text = svg(1.0, &[Command::Stroke { path, color: GLASS, width: 2.0, dashes: None }]);
    assert_eq!((text.matches("<path").count(), text.matches("opacity").count()), (2, 1));
}
