//! Crisp pixels, gathered in a grid so that only the last colour of each is written.

use std::io::{Read, Seek, Write};

use gfxc_codecs::EncodeError;
use gfxc_geometry::{over, pixel_line};
use gfxc_ir::drawing::kurbo::{PathEl, Point};
use gfxc_ir::drawing::{Color, Command, Image};
use gfxc_ir::runtime::{Charge, Control, Fault};
use gfxc_ir::work::Check;

use crate::body::Body;
use crate::images::embed;
use crate::shape::{Shape, Style};

/// Rectangles are crisp in every viewer. With more runs or colours than these they would make a
/// file too heavy to open, and a PNG takes their place.
const MOST_RUNS: usize = 1 << 20;
const MOST_COLORS: usize = 1 << 18;

pub(crate) struct Pixels {
    grid: Image,
    _memory: Charge,
}

/// Pixels of one colour, side by side.
struct Run {
    pixel: u32,
    x: u16,
    y: u16,
    length: u16,
}

impl Pixels {
    pub(crate) fn new((width, height): (u32, u32), control: &Control) -> Result<Self, Fault> {
        let mut memory = control.charge();
        memory.set(width as usize * height as usize * size_of::<u32>())?;
        Ok(Self { grid: Image::new(width, height), _memory: memory })
    }

    pub(crate) fn draw(&mut self, command: &Command) {
        match *command {
            Command::Pixel { x, y, color } => self.blend(x, y, color),
            Command::PixelLine { from, to, color } => {
                let (columns, rows) = (0..self.grid.width.into(), 0..self.grid.height.into());
                pixel_line((from, to), columns, rows, |x, y| self.blend(x as i32, y as i32, color));
            }
            Command::Bitmap { x, y, ref image } => {
                for (down, row) in (0..).zip(image.pixels.chunks(image.width.max(1) as usize)) {
                    for (across, &pixel) in (0..).zip(row) {
                        let offset =
                            self.grid.offset(x.saturating_add(across), y.saturating_add(down));
                        offset.into_iter().for_each(|offset| self.grid.pixels[offset] = pixel);
                    }
                }
            }
            _ => {}
        }
    }

    fn blend(&mut self, x: i32, y: i32, color: Color) {
        if let Some(offset) = self.grid.offset(x, y) {
            let pixel = &mut self.grid.pixels[offset];
            *pixel = over(color, Color::from_pixel(*pixel)).to_pixel();
        }
    }

    pub(crate) fn write<S: Read + Write + Seek>(
        &self,
        body: &mut Body<S>,
        check: Check,
    ) -> Result<(), EncodeError> {
        let mut runs: Vec<_> = self.runs().take(MOST_RUNS + 1).collect();
        runs.sort_unstable_by_key(|run| (run.pixel, run.y, run.x));
        let colors = || runs.chunk_by(|a, b| a.pixel == b.pixel);
        if runs.len() > MOST_RUNS || colors().count() > MOST_COLORS {
            for image in embed(&self.grid, check)? {
                // The attribute is SVG 1.1's way to ask for hard edges, and the style is today's.
                let image = image.set("image-rendering", "optimizeSpeed");
                body.push(image.set("style", "image-rendering:pixelated"))?;
            }
            return Ok(());
        }
        for runs in colors() {
            check()?;
            let mut shape = Shape::new(1.0);
            runs.iter().for_each(|run| shape.add_area(&run.rectangle()));
            let element = shape.finish(Style::Crisp, Color::from_pixel(runs[0].pixel));
            element.into_iter().try_for_each(|element| body.push(element))?;
        }
        Ok(())
    }

    fn runs(&self) -> impl Iterator<Item = Run> {
        let rows = self.grid.pixels.chunks(self.grid.width as usize).zip(0..);
        let runs = rows.flat_map(|(row, y)| {
            row.chunk_by(|a, b| a == b).scan(0, move |end, run| {
                let (x, length) = (*end, run.len() as u16);
                *end += length;
                Some(Run { pixel: run[0], x, y, length })
            })
        });
        runs.filter(|run| Color::from_pixel(run.pixel).alpha > 0)
    }
}

impl Run {
    fn rectangle(&self) -> [PathEl; 5] {
        let corner = |right, down| Point::new(f64::from(self.x + right), f64::from(self.y + down));
        [
            PathEl::MoveTo(corner(0, 0)),
            PathEl::LineTo(corner(self.length, 0)),
            PathEl::LineTo(corner(self.length, 1)),
            PathEl::LineTo(corner(0, 1)),
            PathEl::ClosePath,
        ]
    }
}
