use std::f64::consts::{PI, TAU};

use gfxc_ir::codes::OUT_OF_MEMORY;
use gfxc_ir::drawing::kurbo::{BezPath, ParamCurve, PathEl, Point, Shape};
use gfxc_ir::drawing::{Command, PictureName};
use gfxc_ir::runtime::Value;

use super::{Bench, commands, record};

/// The path that `build` makes.
fn path(build: impl FnOnce(&mut Bench)) -> BezPath {
    let commands = commands(|bench| {
        build(bench);
        bench.with("fill", &[]);
    });
    match &commands[1] {
        Command::Fill { path, .. } => path.clone(),
        other => panic!("expected a fill, found {other}"),
    }
}

fn end(path: &BezPath) -> Point {
    path.segments().last().unwrap().end()
}

#[test]
fn the_default_canvas_is_made_only_if_it_is_drawn_on() {
    assert_eq!(commands(|bench| _ = bench.with("viewport", &[0.0, 1.0, 0.0, 1.0])), []);
    let resized = commands(|bench| _ = bench.with("size", &[8.0]));
    assert_eq!(resized, [Command::Canvas { width: 8, height: 8 }]);
    assert_eq!(
        commands(|bench| _ = bench.with("fill", &[])),
        [
            Command::Canvas { width: 1024, height: 1024 },
            Command::Output { name: PictureName::Unnamed }
        ]
    );
}

#[test]
fn a_shape_has_the_span_of_the_call_that_began_its_path() {
    let recorder = record(|bench| {
        for name in ["moveTo", "lineTo", "stroke", "point", "fill"] {
            bench.machine.span.start += 1;
            bench.with(name, if matches!(name, "stroke" | "fill") { &[] } else { &[1.0, 2.0] });
        }
    });
    let starts: Vec<_> = recorder.commands[1..3].iter().map(|(_, span)| span.start).collect();
    assert_eq!(starts, [1, 4]);
}

#[test]
fn circles_are_round_at_any_size() {
    for radius in [1.0, 36.0, 500.0, 1e5, 1e9] {
        let circle = path(|bench| {
            bench.with("scale", &[radius, radius]);
            bench.with("circle", &[0.0, 0.0, 1.0]);
        });
        for segment in circle.segments() {
            for step in 0..10 {
                let distance = segment.eval(f64::from(step) / 10.0).to_vec2().length();
                assert!((distance - radius).abs() <= 0.01, "{distance} is not {radius}");
            }
        }
    }
}

#[test]
fn any_sweep_gives_a_short_path_that_ends_at_its_angle() {
    for stop in [1000.0 * TAU + 1.0, -1e18, f64::MAX] {
        let arc = path(|bench| _ = bench.with("arc", &[0.0, 0.0, 10.0, 0.0, stop]));
        assert!(arc.elements().len() < 100);
        assert_eq!(end(&arc), Point::new(10.0 * libm::cos(stop), 10.0 * libm::sin(stop)));
        assert!(
            arc.segments().all(|curve| (curve.eval(0.5).to_vec2().length() - 10.0).abs() < 0.01)
        );
    }
}

#[test]
fn arc_to_rounds_a_corner_under_a_mirroring_matrix() {
    let corner = path(|bench| {
        bench.with("scale", &[-2.0, 3.0]);
        bench.with("moveTo", &[0.0, 0.0]);
        bench.with("arcTo", &[10.0, 0.0, 10.0, 10.0, 4.0]);
    });
    assert!(corner.segments().next().unwrap().end().distance(Point::new(-12.0, 0.0)) < 1e-9);
    assert!(end(&corner).distance(Point::new(-20.0, 12.0)) < 1e-9);
}

#[test]
fn arc_to_is_a_line_where_there_is_no_corner() {
    for [x1, y1, x2, y2] in [[5.0, 7.0, 9.0, 13.0], [5.0, 7.0, 5.0, 7.0], [1.0, 1.0, 9.0, 0.0]] {
        let line = path(|bench| {
            bench.with("rotate", &[0.3]);
            bench.with("moveTo", &[1.0, 1.0]);
            bench.with("arcTo", &[x1, y1, x2, y2, 4.0]);
        });
        assert!(matches!(line.elements(), [PathEl::MoveTo(_), PathEl::LineTo(_)]), "{line:?}");
    }
}

#[test]
fn corner_radii_shrink_together_and_follow_a_negative_size() {
    let area = |numbers: &[f64]| path(|bench| _ = bench.with("rect", numbers)).area();
    let pill = 60.0 * 40.0 + PI * 400.0;
    assert!((area(&[0.0, 0.0, 100.0, 40.0, f64::INFINITY]) - pill).abs() < 1.0);
    assert!((area(&[0.0, 0.0, -100.0, -40.0, 20.0]) - pill).abs() < 1.0);
    assert!((area(&[0.0, 0.0, 30.0, 30.0, 30.0, 0.0, 0.0, 0.0]) - PI * 225.0).abs() < 1.0);
}

#[test]
fn the_path_and_the_saved_pens_count_against_the_memory_limit() {
    for (name, numbers) in [("lineTo", &[1.0, 2.0][..]), ("push", &[])] {
        record(|bench| {
            let fault = (0..1 << 20).find_map(|_| bench.try_with(name, numbers).err());
            assert_eq!(fault.unwrap().code(), OUT_OF_MEMORY);
            bench.with("size", &[1.0]);
            assert_eq!(bench.machine.control.memory_left(), 4 << 20);
        });
    }
}

#[test]
fn a_whole_text_width_is_not_rounded_down() {
    record(|bench| {
        for characters in 0..200 {
            let text = bench.string(&"é".repeat(characters));
            let width = bench.try_call("textWidth", &[text]).unwrap();
            assert_eq!(width, Value::Float((characters * 14 * 3 / 5) as f64));
        }
    });
}
