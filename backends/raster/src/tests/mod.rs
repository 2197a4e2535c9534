mod reference;
mod scenes;

use std::f64::consts::PI;
use std::sync::Arc;

use gfxc_geometry::Viewport;
use gfxc_ir::drawing::kurbo::{Affine, BezPath, Circle, Line, Point, Rect, Shape};
use gfxc_ir::drawing::{Color, Command, Image, StrokeStyle};
use gfxc_ir::runtime::{Control, Stop};

use crate::Canvas;

fn paint_on(viewport: Viewport, jobs: usize, batch: usize, commands: &[Command]) -> Image {
    let mut canvas = Canvas::new(viewport, &Control::default()).unwrap();
    commands.chunks(batch).for_each(|batch| canvas.paint(batch, jobs, &|| Ok(())).unwrap());
    canvas.picture(None, &|| Ok(())).unwrap()
}

fn paint(side: u32, commands: &[Command]) -> Image {
    paint_on(Viewport::new(side, side, 1.0).unwrap(), 1, usize::MAX, commands)
}

fn fill(shape: impl Shape) -> Command {
    Command::fill(shape.to_path(0.001), Color::WHITE)
}

fn stroke(shape: impl Shape, width: f64, dashes: &[f64]) -> Command {
    Command::stroke(shape.to_path(0.001), StrokeStyle::new(width).dashed(dashes, 0.0), Color::WHITE)
}

fn polyline(points: &[(f64, f64)]) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(points[0]);
    points[1..].iter().for_each(|&point| path.line_to(point));
    path
}

#[track_caller]
fn assert_ink(command: Command, expected: f64) {
    let picture = paint(100, &[command]);
    let ink: f64 = picture.pixels.iter().map(|pixel| f64::from(pixel >> 24) / 255.0).sum();
    assert!((ink - expected).abs() <= 0.025 * expected, "ink {ink}, expected {expected}");
}

#[test]
fn shapes_have_the_ink_of_their_area() {
    assert_ink(fill(Circle::new((50.3, 60.1), 30.0)), PI * 900.0);
    assert_ink(fill(Circle::new((0.0, 100.0), 30.0)), PI * 225.0);
    assert_ink(fill(Rect::new(90.5, -7.0, 130.0, 3.25)), 9.5 * 3.25);
    assert_ink(stroke(Circle::new((50.0, 50.0), 30.0), 4.0, &[]), PI * 240.0);
    assert_ink(stroke(Circle::new((50.0, 50.0), 3.0), 20.0, &[]), PI * 169.0);
    assert_ink(stroke(Rect::new(10.0, 10.0, 90.0, 90.0), 10.0, &[]), 3100.0 + PI * 25.0);
    assert_ink(stroke(Line::new((50.0, 50.0), (50.0, 50.0)), 8.0, &[]), PI * 16.0);
    assert_ink(stroke(Line::new((10.0, 50.0), (85.0, 50.0)), 8.0, &[0.0, 10.0]), PI * 128.0);
    let there_and_back = polyline(&[(20.0, 50.0), (80.0, 50.0), (20.0, 50.0)]);
    assert_ink(stroke(there_and_back, 9.0, &[]), 540.0 + PI * 20.25);
}

#[test]
fn thin_strokes_keep_their_weight_at_any_angle() {
    for width in [0.1, 0.3, 1.0] {
        let path = polyline(&[(-5.0, 10.3), (50.0, 10.3), (110.0, 70.3)]);
        assert_ink(stroke(path, width, &[]), width * (50.0 + 50.0 * 2_f64.sqrt()));
    }
    assert_ink(stroke(Line::new((0.0, 0.0), (99.0, 99.0)), 0.0, &[]), 0.0);
}

#[test]
fn huge_numbers_give_the_visible_part() {
    for far in [1e8, 1e20, 1e300, f64::MAX] {
        assert_ink(stroke(Line::new((-far, 50.0), (far, 50.0)), 2.0, &[]), 200.0);
        assert_ink(stroke(Line::new((40.0, 50.0), (60.0, 50.0)), far, &[2.0, 1.0]), 10_000.0);
        assert_ink(fill(polyline(&[(-far, -far), (far, far), (far, -far)])), 5000.0);
    }
    assert_ink(stroke(Line::new((50.0, -1e9), (50.0, -1e9)), 2e9 + 100.0, &[]), 5000.0);
}

#[test]
fn a_tiny_canvas_can_be_enlarged_enormously() {
    let half = fill(polyline(&[(-900.0, -900.0), (900.0, 900.0), (900.0, -900.0)]));
    let picture = paint_on(Viewport { canvas: (1, 1), output: (30_000, 2) }, 1, 1, &[half]);
    let alpha = |x: usize| picture.pixels[x] >> 24;
    assert_eq!([alpha(0), alpha(3750), alpha(15_000), alpha(44_999)], [0, 64, 255, 0]);
}

#[test]
fn clipping_keeps_the_phase_of_dashes() {
    let dashed =
        |from, to| paint(20, &[stroke(Line::new((from, 5.0), (to, 5.0)), 1.0, &[2.0, 3.0])]);
    assert_eq!(dashed(-1e8, 1e8), dashed(-5.0, 25.0));
    assert_ne!(dashed(-1e8 + 1.0, 1e8), dashed(-5.0, 25.0));
}

#[test]
fn points_that_are_not_finite_are_left_out() {
    let path = polyline(&[(-5.0, 9.0), (105.0, 9.0), (f64::NAN, 0.0), (-5.0, 50.0), (105.0, 50.0)]);
    assert_ink(stroke(path, 2.0, &[]), 400.0);
    assert_ink(
        fill(polyline(&[(0.0, 0.0), (f64::INFINITY, 5.0), (50.0, 0.0), (0.0, 50.0)])),
        1250.0,
    );
    assert_ink(stroke(Line::new((0.0, 0.0), (9.0, 9.0)), f64::NAN, &[]), 0.0);
}

#[test]
fn edges_keep_their_colour() {
    let picture = paint(40, &[fill(Circle::new((20.0, 20.0), 15.0))]);
    assert!(picture.pixels.iter().any(|pixel| (1..255).contains(&(pixel >> 24))));
    assert!(picture.pixels.iter().all(|&pixel| pixel == 0 || pixel & 0xff_ffff == 0xff_ffff));
}

#[test]
fn bitmaps_stay_exact_and_crisp_when_enlarged() {
    let image = Arc::new(Image { width: 2, height: 1, pixels: vec![0x0012_3456, 0x01fe_dcba] });
    let bitmap = [Command::Bitmap { x: 0, y: 0, image: image.clone() }];
    let scaled = |scale| paint_on(Viewport::new(2, 1, scale).unwrap(), 1, 1, &bitmap);
    assert_eq!(scaled(1.0), *image);
    assert_eq!(scaled(2.0).pixels, [0x0012_3456, 0x0012_3456, 0x01fe_dcba, 0x01fe_dcba].repeat(2));
}

#[test]
fn an_image_in_place_keeps_its_pixels() {
    let pixels = (0..100 * 100).map(|n| 0xff00_0000 | (n * 1021)).collect();
    let image = Arc::new(Image { width: 100, height: 100, pixels });
    let command = Command::image(image.clone(), Affine::IDENTITY);
    assert_eq!(paint(100, &[command]), *image);
}

#[test]
fn pixels_depend_on_neither_threads_nor_batches() {
    let point = |n: u32| (f64::from(n * 7919 % 331) - 15.3, f64::from(n * 104_729 % 337) - 20.6);
    let commands: Vec<_> = (0..1500)
        .map(|n| {
            let color = Color::from_pixel(0x9e37_79b9_u32.wrapping_mul(n));
            let path = polyline(&[point(n), point(n + 1), point(n + 5)]);
            let (from, to) = (Point::from(point(n)).round(), Point::from(point(n + 2)).round());
            match n % 4 {
                0 => Command::PixelLine { from, to, color },
                1 => Command::Segment { from, to, color, width: 1.5 },
                2 => Command::fill(Circle::new(from, 9.0).to_path(0.1), color),
                _ => Command::stroke(path, StrokeStyle::new(2.0), color),
            }
        })
        .collect();
    let viewport = Viewport::new(300, 300, 0.7).unwrap();
    assert!(paint_on(viewport, 1, 7, &commands) == paint_on(viewport, 3, 1500, &commands));
}

#[test]
fn a_failed_check_ends_the_painting() {
    let mut canvas = Canvas::new(Viewport::new(9, 9, 1.0).unwrap(), &Control::default()).unwrap();
    let commands = [fill(Rect::new(0.0, 0.0, 9.0, 9.0))];
    assert_eq!(canvas.paint(&commands, 2, &|| Err(Stop::Cancelled)), Err(Stop::Cancelled));
}
