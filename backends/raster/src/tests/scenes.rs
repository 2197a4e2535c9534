//! Random scenes, beside the reference painter. `GFXC_SEEDS=100..5000` tries more of them.

use std::ops::Range;

use fearless_simd::Level;
use gfxc_geometry::Viewport;
use gfxc_ir::drawing::kurbo::{Affine, BezPath, Circle, Point, Shape, Vec2};
use gfxc_ir::drawing::{
    BlendMode, Cap, Clip, Color, ColorStop, Command, Compositing, FillRule, Gradient,
    GradientShape, Image, Join, Paint, StrokeStyle,
};
use gfxc_ir::runtime::{Control, Random};

use super::reference;
use crate::Canvas;

/// Wider than a word of the filler's columns, and taller than a band.
const SIZE: (u32, u32) = (70, 75);

struct Scene(Random);

impl Scene {
    fn number(&mut self, range: Range<f64>) -> f64 {
        range.start + (range.end - range.start) * self.0.unit()
    }

    fn choose<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.0.between(0, options.len() as i64 - 1) as usize]
    }

    fn point(&mut self) -> Point {
        Point::new(self.number(-8.0..78.0), self.number(-8.0..83.0))
    }

    fn color(&mut self) -> Color {
        let color = Color::from_pixel(self.0.between(0, u32::MAX.into()) as u32);
        Color { alpha: self.choose(&[u8::MAX, color.alpha]), ..color }
    }

    fn rule(&mut self) -> FillRule {
        self.choose(&[FillRule::NonZero, FillRule::EvenOdd])
    }

    /// Subpaths that cross, run either way, and on a grid also share edges and corners.
    fn path(&mut self, has_curves: bool, grid: f64) -> BezPath {
        let mut path = BezPath::new();
        for _ in 0..self.choose(&[1, 1, 2, 4]) {
            let (center, spread) = (self.point(), self.choose(&[0.05, 0.3, 1.0]));
            let point = |scene: &mut Self| {
                let place = center.lerp(scene.point(), spread).to_vec2();
                ((place / grid).round() * grid + Vec2::new(0.3, 0.6)).to_point()
            };
            if has_curves && self.choose(&[true, false, false]) {
                let circle = Circle::new(center, self.number(0.2..40.0) * spread).to_path(0.001);
                path.extend(if self.choose(&[true, false]) {
                    circle.reverse_subpaths()
                } else {
                    circle
                });
                continue;
            }
            path.move_to(point(self));
            for _ in 0..self.choose(&[2, 3, 5, 12]) {
                let [first, second, to] = [(); 3].map(|()| point(self));
                match self.choose(&[0, 0, 1, 2]) {
                    1 if has_curves => path.quad_to(first, to),
                    2 if has_curves => path.curve_to(first, second, to),
                    _ => path.line_to(to),
                }
            }
            if self.choose(&[true, false]) {
                path.close_path();
            }
        }
        path
    }

    fn paint(&mut self) -> Paint {
        let shape = match self.choose(&[0, 0, 1, 2]) {
            0 => return self.color().into(),
            1 => GradientShape::Linear { from: self.point(), to: self.point() },
            _ => GradientShape::Radial { center: self.point(), radius: self.number(5.0..60.0) },
        };
        let stops = [0.0, 0.35, 0.7].map(|least| ColorStop {
            offset: self.number(least..least + 0.3) as f32,
            color: self.color(),
        });
        let transform = Affine::skew(self.number(-0.5..0.5), self.number(-0.5..0.5));
        Gradient::new(shape, transform, stops.into()).into()
    }

    fn command(&mut self) -> Command {
        let depth = self.choose(&[0, 0, 0, 1, 2]);
        let compositing = Compositing {
            opacity: self.choose(&[1.0, 1.0, 0.6]),
            blend: if self.choose(&[true, false]) {
                self.choose(&BlendMode::ALL)
            } else {
                BlendMode::Normal
            },
            clip: (0..depth).fold(None, |parent, _| {
                Some(Clip::new(self.path(true, 1e-6), self.rule(), parent))
            }),
            layer: None,
        };
        let (paint, compositing) = (self.paint(), compositing.shared());
        if self.choose(&[true, false]) {
            let (has_curves, grid) = self.choose(&[(true, 1e-6), (false, 1e-6), (false, 12.5)]);
            return Command::Fill {
                path: self.path(has_curves, grid),
                rule: self.rule(),
                paint,
                compositing,
            };
        }
        let mut style = StrokeStyle::new(self.choose(&[0.1, 0.4, 1.0, 2.5, 9.0, 30.0]));
        if self.choose(&[true, false, false]) {
            style = style
                .dashed(&[self.number(1.0..20.0), self.number(2.0..9.0)], self.number(-30.0..30.0));
        }
        // Along a random curve, dashes and straight caps depend too finely on how it is flattened.
        let has_curves = style.dash.is_none() && self.choose(&[true, false]);
        if !has_curves {
            style.cap = self.choose(&[Cap::Round, Cap::Butt, Cap::Square]);
            style.join = self.choose(&[Join::Round, Join::Miter, Join::Bevel]);
        }
        Command::Stroke { path: self.path(has_curves, 1e-6), style, paint, compositing }
    }
}

fn scene(seed: u64) -> Vec<Command> {
    let mut scene = Scene(Random::new(seed));
    (0..3).map(|_| scene.command()).collect()
}

fn paint(level: Level, commands: &[Command]) -> Image {
    let mut canvas =
        Canvas::new(Viewport::new(SIZE.0, SIZE.1, 1.0).unwrap(), &Control::default()).unwrap();
    canvas.level = level;
    canvas.paint(commands, 1, &|| Ok(())).unwrap();
    canvas.picture(None, &|| Ok(())).unwrap()
}

/// The greatest and the mean error of a premultiplied channel, in levels.
fn errors(commands: &[Command]) -> (f64, f64) {
    let expected = reference::paint(SIZE.0 as usize, SIZE.1 as usize, commands);
    let picture = paint(Level::new(), commands);
    let (mut worst, mut sum) = (0.0_f64, 0.0);
    for (&pixel, expected) in picture.pixels.iter().zip(&expected) {
        let [red, green, blue, alpha] = Color::from_pixel(pixel).channels().map(f64::from);
        for (got, expected) in
            [red * alpha, green * alpha, blue * alpha, alpha].into_iter().zip(expected)
        {
            let error = (got - expected).abs() * 255.0;
            (worst, sum) = (worst.max(error), sum + error);
        }
    }
    (worst, sum / (4 * expected.len()) as f64)
}

#[allow(clippy::disallowed_methods, reason = "only a test reads the environment")]
fn seeds() -> Range<u64> {
    let range = std::env::var("GFXC_SEEDS").unwrap_or("0..40".into());
    let (start, end) = range.split_once("..").unwrap();
    start.parse().unwrap()..end.parse().unwrap()
}

#[test]
fn random_scenes_match_the_reference() {
    let failures: Vec<_> = seeds()
        .map(|seed| (seed, errors(&scene(seed))))
        // Flattening may move an edge by 6 levels and the reference's samples by 2, and a thin
        // stroke has two edges in a pixel.
        .filter(|(_, (worst, mean))| *worst > 12.0 || *mean > 0.5)
        .collect();
    assert!(failures.is_empty(), "seed, greatest and mean error: {failures:.2?}");
}

#[test]
fn every_instruction_set_gives_the_same_bytes() {
    for seed in seeds() {
        assert!(
            paint(Level::baseline(), &scene(seed)) == paint(Level::new(), &scene(seed)),
            "{seed}"
        );
    }
}

#[test]
fn lines_with_more_crossings_than_pixels_are_still_united() {
    let mut scene = Scene(Random::new(1));
    let mut path = BezPath::new();
    path.move_to(scene.point());
    (0..700).for_each(|_| path.line_to(scene.point()));
    let stroke = Command::stroke(path.clone(), StrokeStyle::new(0.15), Color::BLACK);
    let fill = Command::Fill {
        path,
        rule: FillRule::EvenOdd,
        paint: Color::BLACK.into(),
        compositing: None,
    };
    for command in [stroke, fill] {
        // Such a shape is sampled 256 times in a pixel, which gives a deviation of 8 levels at most.
        let (worst, mean) = errors(&[command]);
        assert!(worst < 36.0 && mean < 1.5, "{worst} {mean}");
    }
}
