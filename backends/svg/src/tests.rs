use std::io::{Cursor, read_to_string};
use std::sync::Arc;

use gfxc_geometry::Viewport;
use gfxc_ir::drawing::kurbo::PathEl::{ClosePath, CurveTo, LineTo, MoveTo};
use gfxc_ir::drawing::kurbo::{Affine, BezPath, Circle, Line, Point, Rect, Shape};
use gfxc_ir::drawing::{
    BlendMode, Cap, Clip, Color, ColorStop, Command, Compositing, FillRule, Font, Glyph, GlyphRun,
    Gradient, GradientShape, Image, Join, Paint, PlacedGlyph, StrokeStyle,
};
use gfxc_ir::runtime::{Control, Random};
use gfxc_raster::Canvas;
use resvg::{tiny_skia, usvg};

use crate::{Document, Limit};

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
    Command::stroke(shape.to_path(0.01), StrokeStyle::new(width).dashed(dashes, 0.0), color)
}

fn segment(from: (f64, f64), to: (f64, f64), color: Color, width: f64) -> Command {
    Command::Segment { from: from.into(), to: to.into(), color, width }
}

fn disc() -> Command {
    Command::fill(Circle::new((30.0, 30.0), 20.0).to_path(0.01), GLASS)
}

/// A text in which every character is a triangle.
fn text(text: &str, transform: Affine) -> Command {
    let font = Arc::new(Font { data: Vec::new().into(), index: 0 });
    let outline = BezPath::from_svg("M0 0L.3-.7L.6 0Z").unwrap();
    let glyph = Arc::new(Glyph { font, id: 1, advance: 0.6, outline });
    let place = |cluster| PlacedGlyph {
        glyph: glyph.clone(),
        position: (cluster as f64 * 0.6, 0.0).into(),
        cluster,
    };
    let run =
        GlyphRun { text: text.into(), glyphs: (0..text.len()).map(place).collect(), transform };
    Command::Glyphs { run: run.into(), paint: Color::BLACK.into(), compositing: None }
}

fn gradient(shape: GradientShape, transform: Affine) -> Paint {
    let stops = [(0.0, GLASS), (0.4, Color::BLACK), (1.0, Color::new(0, 90, 255, 30))];
    Gradient::new(shape, transform, stops.map(|(offset, color)| ColorStop { offset, color }).into())
        .into()
}

fn composited(shape: impl Shape, paint: impl Into<Paint>, compositing: Compositing) -> Command {
    let (path, rule) = (shape.to_path(0.01), FillRule::EvenOdd);
    Command::Fill { path, rule, paint: paint.into(), compositing: compositing.shared() }
}

fn limits(commands: &[Command]) -> Vec<Limit> {
    let viewport = Viewport::new(SIDE, SIDE, 1.0).unwrap();
    let mut document = Document::new(viewport, Cursor::new(Vec::new()), &Control::default());
    document.draw(commands, &|| Ok(())).unwrap();
    document.limits().collect()
}

const ALL: Rect = Rect::new(0.0, 0.0, SIDE as f64, SIDE as f64);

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
        let (cap, join) = [(Cap::Round, Join::Round), (Cap::Square, Join::Miter)][round / 2 % 2];
        let style = StrokeStyle { cap, join, ..StrokeStyle::new(width) };
        let dashes = [number(), number()];
        let style = if round % 4 == 0 { style.dashed(&dashes, number()) } else { style };
        let clip = Some(Clip::new(path.clone(), FillRule::EvenOdd, None));
        let shapes = [
            GradientShape::Linear { from: a, to: b },
            GradientShape::Radial { center: a, radius: width },
        ];
        let commands = [
            composited(
                ALL,
                gradient(shapes[round % 2], transform),
                Compositing { clip, ..Default::default() },
            ),
            Command::fill(path.clone(), color),
            Command::stroke(path, style, color),
            Command::Segment { from: a, to: b, color: Color::BLACK, width },
            Command::PixelLine { from: c.floor(), to: d.floor(), color },
            text("g@", transform),
            Command::image(image.clone(), transform),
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
    let file = assert_alike(1.0, &[text("<b>漢\"&", transform)], EDGE);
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
    let draw = |x| Command::image(image.clone(), Affine::translate((x, 5.0)));
    assert_eq!(assert_alike(1.0, &[draw(3.0), draw(30.0)], 1).matches("base64").count(), 1);
}

#[test]
fn a_very_long_path_is_split_under_one_opacity() {
    let mut path = BezPath::new();
    path.move_to((0.0, 0.0));
    (0..400_000).for_each(|n| path.line_to((f64::from(n % 2) * 40.11, f64::from(n % 3) * 20.13)));
    let text = svg(1.0, &[Command::stroke(path, StrokeStyle::new(2.0), GLASS)]);
    assert_eq!((text.matches("<path").count(), text.matches("opacity").count()), (2, 1));
}

#[test]
fn every_cap_and_join_is_a_stroke_however_far_it_reaches() {
    let pens = [(Cap::Butt, Join::Miter), (Cap::Square, Join::Bevel), (Cap::Round, Join::Miter)];
    for (cap, join) in pens {
        for data in ["M10 50L25 15L40 45Q50 50 50 20", "M12 12H1e9V40H12Z"] {
            for dashes in [&[][..], &[17.0, 9.0]] {
                let style = StrokeStyle { cap, join, ..StrokeStyle::new(6.0) }.dashed(dashes, -3.0);
                let command = Command::stroke(BezPath::from_svg(data).unwrap(), style, GLASS);
                assert!(!assert_alike(1.0, &[command], EDGE).contains("fill=\"#c"));
            }
        }
    }
}

#[test]
fn a_wide_pen_is_a_stroke_and_a_vast_one_is_a_reported_fill() {
    let rim = |width: f64| {
        let x = 20.0 + width / 2.0;
        [stroke(Line::new((x, -width), (x + 9.0, width)), GLASS, width, &[])]
    };
    for width in [2_000.0, Limit::WIDEST_PEN] {
        assert!(assert_alike(1.0, &rim(width), EDGE).contains(" stroke="));
        assert_eq!(limits(&rim(width)), []);
    }
    assert!(!assert_alike(1.0, &rim(1e9), EDGE).contains(" stroke="));
    assert_eq!(limits(&rim(1e9)), [Limit::WidePen]);
}

#[test]
fn gradients_follow_their_matrix_and_are_defined_once() {
    let linear = GradientShape::Linear { from: (5.0, 0.0).into(), to: (30.0, 20.0).into() };
    for shape in [linear, GradientShape::Radial { center: (9.0, 20.0).into(), radius: 25.0 }] {
        let paint = gradient(shape, Affine::new([1.5, 0.2, 0.7, 0.9, 2.0, 3.0]));
        let fill = composited(ALL, paint, Compositing { opacity: 0.8, ..Default::default() });
        assert_eq!(assert_alike(2.0, &[fill.clone(), fill], 3).matches("Gradient ").count(), 1);
    }
}

#[test]
fn blend_modes_reach_through_nested_clips_but_not_to_the_background() {
    let ring = BezPath::from_svg("M5 5H55V55H5ZM20 20H30V30H20Z").unwrap();
    let outer = Clip::new(ring, FillRule::EvenOdd, None);
    let clip = Some(Clip::new(
        Rect::new(0.0, 10.0, 50.0, 60.0).to_path(0.0),
        FillRule::NonZero,
        Some(outer),
    ));
    for blend in BlendMode::ALL {
        let commands = [
            Command::fill(
                Rect::new(0.0, 0.0, 40.0, 60.0).to_path(0.0),
                Color::new(40, 200, 120, 220),
            ),
            composited(ALL, GLASS, Compositing { blend, clip: clip.clone(), ..Default::default() }),
        ];
        if blend == BlendMode::Add {
            assert_eq!(limits(&commands), [Limit::AddBlend]);
        } else {
            assert_alike(1.0, &commands, 3);
            assert_eq!(limits(&commands), []);
        }
    }
}

#[test]
fn clips_that_narrow_nothing_are_dropped_and_too_many_are_reported() {
    let under = |shape: &dyn Fn(f64) -> BezPath| {
        let narrow = |parent, step| {
            Some(Clip::new(shape(f64::from(step) / 10.0), FillRule::NonZero, parent))
        };
        [composited(
            ALL,
            GLASS,
            Compositing { clip: (0..100).fold(None, narrow), ..Default::default() },
        )]
    };
    let frames = under(&|step| ALL.inset(-step.floor()).to_path(0.0));
    assert_eq!(assert_alike(1.0, &frames, 2).matches("<clipPath").count(), 1);
    let discs = under(&|step| Circle::new((25.0 + step, 30.0), 20.0).to_path(0.1));
    assert_eq!(limits(&discs), [Limit::DeepClip]);
}

#[test]
fn layers_are_top_level_groups_in_painting_order() {
    let clip =
        Some(Clip::new(Rect::new(9.0, 9.0, 50.0, 50.0).to_path(0.0), FillRule::NonZero, None));
    let layered = |(name, red): (&str, u8)| {
        let compositing =
            Compositing { layer: Some(name.into()), clip: clip.clone(), ..Default::default() };
        composited(ALL, Color { red, ..GLASS }, compositing)
    };
    let file =
        assert_alike(1.0, &[("ink", 0), ("ink", 80), ("<\0>", 160), ("ink", 240)].map(layered), 3);
    let tree = usvg::Tree::from_str(&file, &Default::default(), &Default::default()).unwrap();
    let ids: Vec<_> = tree.root().children().iter().map(usvg::Node::id).collect();
    assert_eq!(ids, ["", "layer1", "layer2", "layer1-2"]);
    assert!(file.contains(r#"inkscape:groupmode="layer" inkscape:label="&lt; &gt;""#), "{file}");
}

#[test]
fn an_image_can_be_crisp_and_faded() {
    let image = Arc::new(Image { width: 2, height: 1, pixels: vec![0xff00_00ff, 0xffff_0000] });
    let compositing = Compositing { opacity: 0.5, ..Default::default() }.shared();
    assert_alike(
        2.0,
        &[Command::Image { image, transform: Affine::scale(20.0), smooth: false, compositing }],
        2,
    );
}

#[test]
fn the_strips_of_a_large_image_leave_no_seam_even_if_it_is_translucent() {
    for pixel in [0xff50_0000, 0xc050_0000] {
        let image = Arc::new(Image { width: 1200, height: 1500, pixels: vec![pixel; 1_800_000] });
        let command = Command::image(image, Affine::scale_non_uniform(0.05, 0.04));
        assert_eq!(assert_alike(1.0, &[command], 3).matches("xlink:href=\"data").count(), 2);
    }
}

#[test]
fn a_fill_too_long_for_one_attribute_keeps_its_holes() {
    let mut path = ALL.to_path(0.0);
    // Each hole has a side that is traced very many times.
    for top in [5.0, 25.0, 45.0] {
        path.move_to((10.0, top));
        (0..480_000).for_each(|n| path.line_to((10.0 + f64::from(n % 2) * 39.11, top)));
        [(10.0, top), (10.0, top + 10.0), (50.0, top + 10.0), (50.0, top)]
            .into_iter()
            .for_each(|it| path.line_to(it));
    }
    let file = assert_alike(1.0, &[Command::fill(path, GLASS)], 2);
    assert!(file.len() > 9_000_000 && file.lines().all(|line| line.len() < 9_000_000));
}

#[test]
fn faint_dots_pile_up_in_the_grid_as_they_do_in_the_painter() {
    let dot = Command::fill(Rect::new(3.0, 3.0, 4.0, 4.0).to_path(0.0), Color::new(40, 90, 160, 2));
    assert_alike(1.0, &vec![dot; 2000], 1);
}
