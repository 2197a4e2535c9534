use gfxc_geometry::{Page, Viewport};
use gfxc_ir::drawing::kurbo::{BezPath, Circle, Rect, Shape, Size};
use gfxc_ir::drawing::{Cap, Clip, Color, Command, Compositing, FillRule, StrokeStyle};
use gfxc_ir::runtime::Control;

use crate::lattice::distance_squared;
use crate::nearest::KdTree;
use crate::{Plot, Plotter};

/// A plot of 100 pixels square, at a millimetre each.
fn plot(commands: &[Command]) -> Plot {
    let mut plotter = Plotter::new(Viewport::new(100, 100, 1.0).unwrap(), &Control::default());
    plotter.draw(commands, &|| Ok(())).unwrap();
    plotter.plot(&Page::filled(Size::new(100.0, 100.0), (100, 100)), &|| Ok(())).unwrap()
}

fn stroke(data: &str) -> Command {
    Command::stroke(BezPath::from_svg(data).unwrap(), StrokeStyle::new(1.0), Color::BLACK)
}

fn clipped(path: BezPath, clip: BezPath, rule: FillRule) -> Command {
    let compositing = Compositing { clip: Some(Clip::new(clip, rule, None)), ..Default::default() };
    let (style, paint) = (StrokeStyle::new(1.0), Color::BLACK.into());
    Command::Stroke { path, style, paint, compositing: compositing.shared() }
}

/// The paths and the pen-down length of the only layer.
#[track_caller]
fn assert_lines(commands: &[Command], paths: usize, length: f64) {
    let Plot { layers, svg } = plot(commands);
    assert_eq!((layers.len(), layers[0].paths), (1, paths), "{svg}");
    assert!((layers[0].pen_down - length).abs() < 0.1, "{layers:?} {svg}");
}

#[test]
fn what_is_drawn_twice_is_kept_once() {
    assert_lines(&[stroke("M10 10L37 51"), stroke("M37 51L10 10")], 1, 49.09);
    assert_lines(&[stroke("M10 10H50"), stroke("M30 10H70"), stroke("M40 10H45")], 1, 60.0);
    assert_lines(&[stroke("M10 10L50 50L30 30")], 1, 56.57);
}

#[test]
fn a_grid_takes_one_path_for_each_pair_of_odd_nodes() {
    let cell = |index: i32| stroke(&format!("M{} {}h10v10h-10z", index % 3 * 10, index / 3 * 10));
    assert_lines(&(0..9).map(cell).collect::<Vec<_>>(), 4, 240.0);
}

#[test]
fn ends_meet_across_the_middle_of_a_lattice_cell() {
    assert_lines(&[stroke("M10 10L20.00499 10"), stroke("M20.00501 10V20")], 1, 20.0);
}

#[test]
fn lines_that_cross_go_straight_on() {
    let svg = plot(&[stroke("M10 50H50H90"), stroke("M50 10V50V90")]).svg;
    assert!(svg.matches("<path").count() == 2 && !svg.contains("50 50"), "{svg}");
}

#[test]
fn edges_clips_and_dashes_make_real_ends() {
    assert_lines(&[stroke("M-1e9 50H1e9")], 1, 100.0);
    assert_lines(&[stroke("M0 0H100V100H0Z")], 1, 400.0);
    let (circle, across) =
        (Circle::new((50.0, 50.0), 30.0), BezPath::from_svg("M0 50H100").unwrap());
    let mut ring = circle.to_path(1e-3);
    ring.extend(Rect::new(40.0, 40.0, 60.0, 60.0).path_elements(0.0));
    assert_lines(&[clipped(across.clone(), ring.clone(), FillRule::EvenOdd)], 2, 40.0);
    assert_lines(&[clipped(circle.to_path(1e-3), ring, FillRule::EvenOdd)], 1, 188.55);
    assert!(plot(&[clipped(across.clone(), BezPath::new(), FillRule::NonZero)]).layers.is_empty());
    let dashed = StrokeStyle { cap: Cap::Butt, ..StrokeStyle::new(1.0) }.dashed(&[15.0, 5.0], 0.0);
    assert_lines(&[Command::stroke(across, dashed, Color::BLACK)], 5, 75.0);
}

#[test]
fn a_layer_is_shown_as_thin_as_its_thinnest_line() {
    let path = BezPath::from_svg("M10 90H90").unwrap();
    let thick = Command::stroke(path, StrokeStyle::new(30.0), Color::BLACK);
    assert!(plot(&[thick, stroke("M10 10H90")]).svg.contains(r#"stroke-width="1""#));
}

#[test]
fn hatching_is_drawn_back_and_forth() {
    let lines = [3, 0, 4, 1, 2].map(|row| stroke(&format!("M10 {}H90", 10 + row * 2)));
    assert!((plot(&lines).layers[0].pen_up - 8.0).abs() < 1e-9);
}

#[test]
fn the_tree_gives_the_points_nearest_first() {
    for count in [0, 1, 8, 9, 17, 500] {
        let mut points: Vec<_> = (0..count).map(|it| [it * it % 97, it * 31 % 53]).collect();
        let mut tree = KdTree::new(points.iter().map(|&point| (point, point)));
        let mut from = [0, 0];
        while let Some(nearest) = tree.take_nearest(from) {
            let least = points.iter().map(|&point| distance_squared(from, point)).min();
            assert_eq!(Some(distance_squared(from, nearest)), least);
            from = points.swap_remove(points.iter().position(|&it| it == nearest).unwrap());
        }
        assert!(points.is_empty());
    }
}
