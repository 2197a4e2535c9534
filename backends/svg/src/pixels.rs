//! Crisp pixels, gathered in a grid so that only the last colour of each is written.

use std::io::{Read, Seek, Write};

use gfxc_codecs::EncodeError;
use gfxc_geometry::{over, pixel_line};
use gfxc_ir::drawing::kurbo::{PathEl, Point};
use gfxc_ir::drawing::{Color, Image};
use gfxc_ir::runtime::{Charge, Control, Fault};
use gfxc_ir::work::Check;
use rustc_hash::FxHashMap;
use svg::Node;

use crate::body::Body;
use crate::images::{crisp, embed};
use crate::path_data::{PathData, path};
use crate::style::Ink;

/// Rectangles are crisp in every viewer. With more runs or colours than these they would make a
/// file too heavy to open, and a PNG takes their place.
const MOST_RUNS: usize = 1 << 20;
const MOST_COLORS: usize = 1 << 18;
/// A path with this many runs is still short enough for XML readers.
const MOST_RUNS_IN_A_PATH: usize = 1 << 18;

pub(crate) struct Pixels {
    grid: Image,
    /// By offset, the premultiplied channels of pixels that translucent dots have piled up on.
    piled: FxHashMap<usize, [f32; 4]>,
    memory: Charge,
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
        Ok(Self { grid: Image::new(width, height), piled: FxHashMap::default(), memory })
    }

    pub(crate) fn bitmap(&mut self, x: i32, y: i32, image: &Image) {
        self.piled.clear();
        for (down, row) in (0..).zip(image.pixels.chunks(image.width.max(1) as usize)) {
            for (across, &pixel) in (0..).zip(row) {
                let offset = self.grid.offset(x.saturating_add(across), y.saturating_add(down));
                offset.into_iter().for_each(|offset| self.grid.pixels[offset] = pixel);
            }
        }
    }

    pub(crate) fn line(&mut self, from: Point, to: Point, color: Color) {
        let (columns, rows) = (0..self.grid.width.into(), 0..self.grid.height.into());
        pixel_line((from, to), columns, rows, |x, y| self.pixel(x as i32, y as i32, color));
    }

    /// Blends in 8 bits a channel, as the commands for whole pixels do.
    pub(crate) fn pixel(&mut self, x: i32, y: i32, color: Color) {
        if let Some(offset) = self.grid.offset(x, y) {
            let pixel = &mut self.grid.pixels[offset];
            *pixel = over(color, Color::from_pixel(*pixel)).to_pixel();
            self.piled.remove(&offset);
        }
    }

    /// Blends a one-pixel fill without rounding, so that any number of faint ones add up.
    pub(crate) fn dot(&mut self, x: i32, y: i32, color: Color) -> Result<(), Fault> {
        let is_piling = |&it: &usize| color.alpha < u8::MAX && self.grid.pixels[it] != 0;
        let Some(offset) = self.grid.offset(x, y).filter(is_piling) else {
            self.pixel(x, y, color);
            return Ok(());
        };
        let premultiplied = |color: Color| {
            let [red, green, blue, alpha] = color.channels();
            [red * alpha, green * alpha, blue * alpha, alpha]
        };
        let (source, pixel) = (premultiplied(color), &mut self.grid.pixels[offset]);
        let sum =
            self.piled.entry(offset).or_insert_with(|| premultiplied(Color::from_pixel(*pixel)));
        *sum = std::array::from_fn(|index| source[index] + sum[index] * (1.0 - source[3]));
        let [red, green, blue, alpha] = *sum;
        let channels = [red / alpha, green / alpha, blue / alpha, alpha];
        *pixel = u32::from_le_bytes(channels.map(|it| (it * 255.0 + 0.5) as u8));
        self.memory.set(self.grid.bytes() + self.piled.capacity() * size_of::<(usize, [f32; 4])>())
    }

    /// Writes the grid, and tells whether that took an embedded image.
    pub(crate) fn write<S: Read + Write + Seek>(
        &self,
        body: &mut Body<S>,
        check: Check,
    ) -> Result<bool, EncodeError> {
        let mut runs: Vec<_> = self.runs().take(MOST_RUNS + 1).collect();
        runs.sort_unstable_by_key(|run| (run.pixel, run.y, run.x));
        let colors = || runs.chunk_by(|a, b| a.pixel == b.pixel);
        if runs.len() > MOST_RUNS || colors().count() > MOST_COLORS {
            return embed(&self.grid, check, |image| body.push(crisp(image))).map(|()| true);
        }
        for runs in colors().flat_map(|runs| runs.chunks(MOST_RUNS_IN_A_PATH)) {
            check()?;
            let mut data = PathData::new(1.0);
            runs.iter().flat_map(Run::rectangle).for_each(|element| data.push(element));
            let mut element = Ink::from(Color::from_pixel(runs[0].pixel)).fill(path(data.take()));
            element.assign("shape-rendering", "crispEdges");
            body.push(element)?;
        }
        Ok(false)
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
