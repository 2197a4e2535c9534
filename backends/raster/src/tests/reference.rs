//! A slow painter in floats that shares no code with the real one.
//!
//! It decides 4,096 samples in each pixel. A stroke is the union of a rectangle for each segment
//! and a shape for each join and cap, and blending follows the W3C's formulas as they are written.

use std::f64::consts::TAU;

use gfxc_ir::drawing::kurbo::{self, BezPath, PathEl, Point, Vec2};
use gfxc_ir::drawing::{BlendMode, Cap, Command, FillRule, Join, Paint, StrokeStyle};

const SAMPLES: usize = 64;

/// Premultiplied pixels, row by row.
pub fn paint(width: usize, height: usize, commands: &[Command]) -> Vec<[f64; 4]> {
    let mut pixels = vec![[0.0; 4]; width * height];
    for command in commands {
        let mut shape = Samples::new(width, height);
        match command {
            Command::Fill { path, rule, .. } => shape.add_path(path, *rule),
            Command::Stroke { path, style, .. } => shape.add_stroke(path, style),
            _ => panic!("{command} is neither a fill nor a stroke"),
        }
        let (compositing, mut coverage) = (command.compositing(), shape.coverage());
        for clip in compositing.clip.iter().flat_map(|clip| clip.chain()) {
            let mut mask = Samples::new(width, height);
            mask.add_path(clip.path(), clip.rule());
            coverage.iter_mut().zip(mask.coverage()).for_each(|(it, factor)| *it *= factor);
        }
        for (index, (pixel, coverage)) in pixels.iter_mut().zip(coverage).enumerate() {
            let center = Point::new((index % width) as f64 + 0.5, (index / width) as f64 + 0.5);
            let channels = match command.paint().unwrap() {
                Paint::Color(color) => color.channels(),
                Paint::Gradient(gradient) => gradient.channels_at(center),
            };
            let mut source = channels.map(f64::from);
            source[3] *= coverage * f64::from(compositing.opacity);
            *pixel = blend(source, *pixel, compositing.blend);
        }
    }
    pixels
}

/// `source` isn't premultiplied.
fn blend(source: [f64; 4], backdrop: [f64; 4], mode: BlendMode) -> [f64; 4] {
    let (upper, lower) = (source[3], backdrop[3]);
    std::array::from_fn(|index| {
        let top = if index == 3 { 1.0 } else { source[index] };
        let bottom = if lower > 0.0 { backdrop[index] / lower } else { 0.0 };
        let mixed = match mode {
            BlendMode::Add => return (top * upper + backdrop[index]).min(1.0),
            _ if index == 3 => 1.0,
            BlendMode::Normal => top,
            BlendMode::Multiply => top * bottom,
            BlendMode::Screen => top + bottom - top * bottom,
            BlendMode::Overlay if bottom <= 0.5 => 2.0 * top * bottom,
            BlendMode::Overlay => 1.0 - 2.0 * (1.0 - top) * (1.0 - bottom),
            BlendMode::Darken => top.min(bottom),
            BlendMode::Lighten => top.max(bottom),
            BlendMode::Difference => (top - bottom).abs(),
        };
        upper * ((1.0 - lower) * top + lower * mixed) + (1.0 - upper) * backdrop[index]
    })
}

/// A bit for each sample: a word for each pixel of each line of samples.
struct Samples {
    width: usize,
    lines: Vec<Vec<u64>>,
}

impl Samples {
    fn new(width: usize, height: usize) -> Self {
        Self { width, lines: vec![vec![0; width]; height * SAMPLES] }
    }

    fn coverage(&self) -> Vec<f64> {
        let count =
            |lines: &[Vec<u64>], x: usize| lines.iter().map(|it| it[x].count_ones()).sum::<u32>();
        let rows = self.lines.chunks(SAMPLES);
        let counts = rows.flat_map(|lines| (0..self.width).map(move |x| count(lines, x)));
        counts.map(|count| f64::from(count) / (SAMPLES * SAMPLES) as f64).collect()
    }

    fn add_path(&mut self, path: &BezPath, rule: FillRule) {
        let polygons: Vec<_> = flatten(path).into_iter().map(|(line, _)| points(&line)).collect();
        self.add(&polygons, rule);
    }

    fn add_convex(&mut self, corners: &[Point]) {
        self.add(&[corners.to_vec()], FillRule::NonZero);
    }

    /// Sets the samples that polygons enclose.
    fn add(&mut self, polygons: &[Vec<Point>], rule: FillRule) {
        // The first sample at or past a place.
        let sample =
            |place: f64, end: usize| ((place * SAMPLES as f64 - 0.5).ceil() as usize).min(end);
        let mut crossings = Vec::new();
        for polygon in polygons {
            for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
                let [first, end] =
                    [from.y.min(to.y), from.y.max(to.y)].map(|y| sample(y, self.lines.len()));
                for line in first..end {
                    let y = (line as f64 + 0.5) / SAMPLES as f64;
                    let x = from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
                    crossings.push((
                        line,
                        sample(x, self.width * SAMPLES),
                        if from.y < to.y { 1 } else { -1 },
                    ));
                }
            }
        }
        crossings.sort_unstable();
        let mut winding = 0;
        for pair in crossings.windows(2) {
            let ((line, mut x, direction), end) = (pair[0], pair[1].1);
            winding += direction;
            while rule.encloses(winding) && x < end {
                let count = (end - x).min(SAMPLES - x % SAMPLES);
                self.lines[line][x / SAMPLES] |= u64::MAX >> (SAMPLES - count) << (x % SAMPLES);
                x += count;
            }
        }
    }

    fn add_stroke(&mut self, path: &BezPath, style: &StrokeStyle) {
        for (line, is_closed) in flatten(path) {
            let mut dashes = dashes(&line, style);
            let ends =
                |dashes: &[Line]| (dashes[0][0].0, dashes[dashes.len() - 1].last().unwrap().0);
            let wraps = is_closed && !dashes.is_empty() && ends(&dashes) == (line[0].0, line[0].0);
            if wraps {
                // The last dash goes on into the first, and a whole ring into its own start.
                let is_ring = dashes.len() == 1;
                let first = if is_ring { dashes[0][..2].to_vec() } else { dashes.remove(0) };
                dashes.last_mut().unwrap().extend(&first[1..]);
                if is_ring {
                    self.add_line(&dashes[0], &StrokeStyle { cap: Cap::Butt, ..style.clone() });
                    continue;
                }
            }
            dashes.iter().for_each(|dash| self.add_line(dash, style));
        }
    }

    fn add_line(&mut self, line: &[(Point, bool)], style: &StrokeStyle) {
        let radius = style.width / 2.0;
        let along = |index: usize| (line[index + 1].0 - line[index].0).normalize() * radius;
        for (index, pair) in line.windows(2).enumerate() {
            let (from, to, side) = (pair[0].0, pair[1].0, along(index).turn_90());
            self.add_convex(&[from + side, to + side, to - side, from - side]);
        }
        for (end, out) in [(line[0].0, -along(0)), (line[line.len() - 1].0, along(line.len() - 2))]
        {
            let side = out.turn_90();
            match style.cap {
                Cap::Round => self.add_sector(end, -side, TAU / 2.0),
                Cap::Square => {
                    self.add_convex(&[end + side, end + side + out, end - side + out, end - side])
                }
                Cap::Butt => {}
            }
        }
        for (index, &(corner, is_corner)) in line.iter().enumerate().take(line.len() - 1).skip(1) {
            let (before, after) = (along(index - 1), along(index));
            let turn = libm::atan2(before.cross(after), before.dot(after));
            let [from, to] = [before, after].map(|it| it.turn_90() * -turn.signum());
            let ratio = 1.0 / libm::cos(turn / 2.0);
            match if is_corner { style.join } else { Join::Round } {
                Join::Round => self.add_sector(corner, from, turn),
                Join::Miter if ratio <= style.miter_limit.into() => {
                    let tip = corner + (from + to).normalize() * radius * ratio;
                    self.add_convex(&[corner, corner + from, tip, corner + to]);
                }
                Join::Miter | Join::Bevel => self.add_convex(&[corner, corner + from, corner + to]),
            }
        }
    }

    fn add_sector(&mut self, center: Point, from: Vec2, angle: f64) {
        let steps = (angle.abs() * 20.0).ceil().max(1.0);
        let rim = (0..=steps as u32).map(|step| {
            let (sin, cos) = libm::sincos(angle * f64::from(step) / steps);
            center + from * cos + from.turn_90() * sin
        });
        self.add_convex(&rim.chain([center]).collect::<Vec<_>>());
    }
}

/// Points, and whether each is a corner of the path.
type Line = Vec<(Point, bool)>;

fn points(line: &Line) -> Vec<Point> {
    line.iter().map(|(point, _)| *point).collect()
}

/// Each subpath, and whether it is closed, in which case it ends at its start.
fn flatten(path: &BezPath) -> Vec<(Line, bool)> {
    let subpaths = path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    let flatten = |subpath: &[PathEl]| {
        let mut line = vec![(subpath[0].end_point().unwrap(), true)];
        for segment in kurbo::segments(subpath.iter().copied()) {
            let elements = [PathEl::MoveTo(line[line.len() - 1].0), segment.as_path_el()];
            kurbo::flatten(elements, 0.001, |element| {
                if let PathEl::LineTo(to) = element {
                    line.push((to, false));
                }
            });
            line.last_mut().unwrap().1 = true;
        }
        (line, subpath.ends_with(&[PathEl::ClosePath]))
    };
    subpaths.map(flatten).collect()
}

/// The dashes of a line. The pattern must have one dash and one gap.
fn dashes(line: &Line, style: &StrokeStyle) -> Vec<Line> {
    let Some(dash) = &style.dash else { return vec![line.clone()] };
    let (length, period) = (dash.lengths[0], dash.lengths[0] + dash.lengths[1]);
    let mut distances = vec![0.0];
    for pair in line.windows(2) {
        distances.push(distances[distances.len() - 1] + pair[0].0.distance(pair[1].0));
    }
    let total = distances[line.len() - 1];
    let at = |distance: f64| match distances.iter().position(|&it| it > distance) {
        Some(next) => {
            let share = (distance - distances[next - 1]) / (distances[next] - distances[next - 1]);
            (line[next - 1].0.lerp(line[next].0, share), true)
        }
        None => line[line.len() - 1],
    };
    let starts = (0..).map(|count| f64::from(count) * period - dash.offset.rem_euclid(period));
    let cut = |start: f64| {
        let (start, end) = (start.max(0.0), (start + length).min(total));
        let between = line.iter().zip(&distances).filter(|(_, it)| start < **it && **it < end);
        [at(start)].into_iter().chain(between.map(|(point, _)| *point)).chain([at(end)]).collect()
    };
    starts
        .take_while(|&start| start < total)
        .filter(|start| start + length > 0.0)
        .map(cut)
        .collect()
}
