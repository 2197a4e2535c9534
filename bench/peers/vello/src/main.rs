//! The drawing workloads on vello_cpu, with every core. It writes raw pixels to out.rgba.
use std::f64::consts::TAU;
use vello_cpu::color::{AlphaColor, Srgb};
use vello_cpu::kurbo::{BezPath, Cap, Circle, Join, Line, Rect, Shape, Stroke};
use vello_cpu::{Pixmap, RenderContext, RenderSettings, Resources};

fn rgba(r: i64, g: i64, b: i64, a: u8) -> AlphaColor<Srgb> {
    AlphaColor::from_rgba8(r as u8, g as u8, b as u8, a)
}

fn start(side: u16, ground: AlphaColor<Srgb>, weight: f64) -> RenderContext {
    let num_threads = std::thread::available_parallelism().map_or(1, |n| n.get() as u16);
    let mut pen =
        RenderContext::new_with(side, side, RenderSettings { num_threads, ..Default::default() });
    pen.set_paint(ground);
    pen.fill_rect(&Rect::new(0.0, 0.0, side.into(), side.into()));
    pen.set_stroke(Stroke::new(weight).with_caps(Cap::Round).with_join(Join::Round));
    pen
}

fn strokes() -> RenderContext {
    let (mut pen, mut seed) = (start(1024, rgba(16, 16, 24, 255), 2.0), 1_i64);
    for i in 0..40_000 {
        seed = seed * 48271 % 2147483647;
        let (x, y) = (seed % 1024, seed / 1024 % 1024);
        let (at, angle) = ((x as f64, y as f64), f64::from(i));
        pen.set_paint(rgba(x / 4, y / 4, 200, 90));
        pen.stroke_path(
            &Line::new(at, (at.0 + 80.0 * angle.cos(), at.1 + 80.0 * angle.sin())).to_path(0.1),
        );
        pen.set_paint(rgba(255, x / 4, y / 4, 40));
        pen.fill_path(&Circle::new((at.1, at.0), f64::from(3 + i % 8)).to_path(0.1));
    }
    pen
}

fn threads() -> RenderContext {
    let mut pen = start(2000, rgba(244, 236, 220, 255), 1.5);
    for n in 0..4000_i64 {
        let (mut x, mut y, mut path) =
            ((n * 761 % 2000) as f64, (n * 389 % 1999) as f64, BezPath::new());
        path.move_to((x, y));
        for _ in 0..250 {
            let angle = 2.0 * (x / 310.0).sin() + 2.0 * (y / 270.0).cos();
            (x, y) = (x + 3.0 * angle.cos(), y + 3.0 * angle.sin());
            path.line_to((x, y));
        }
        pen.set_paint(rgba(n % 90, 40, 120, 50));
        pen.stroke_path(&path);
    }
    pen
}

fn washes() -> RenderContext {
    let (mut pen, mut seed) = (start(2000, rgba(255, 255, 255, 255), 1.0), 1_i64);
    for n in 0..1500_i64 {
        let mut path = BezPath::new();
        for corner in 0..200 {
            seed = seed * 48271 % 2147483647;
            let angle = f64::from(corner) * TAU / 200.0 + (seed % 100) as f64 / 900.0;
            let radius = (380 + seed / 100 % 120) as f64;
            let (x, y) = ((500 + n * 37 % 1000) as f64, (500 + n * 53 % 1000) as f64);
            let point = (x + radius * angle.cos(), y + radius * angle.sin());
            if corner == 0 { path.move_to(point) } else { path.line_to(point) }
        }
        pen.set_paint(rgba(n % 200, 90, 255 - n % 200, 10));
        pen.fill_path(&path);
    }
    pen
}

fn main() -> std::io::Result<()> {
    let mut pen = match std::env::args().nth(1).as_deref() {
        Some("strokes") => strokes(),
        Some("threads") => threads(),
        _ => washes(),
    };
    let mut picture = Pixmap::new(pen.width(), pen.height());
    pen.flush();
    pen.render(&mut picture, &mut Resources::new());
    std::fs::write("out.rgba", picture.data_as_u8_slice())
}
