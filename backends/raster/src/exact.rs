//! The commands that set whole pixels, in 8 bits a channel.

use gfxc_geometry::{Viewport, over, pixel_line};
use gfxc_ir::drawing::kurbo::Point;
use gfxc_ir::drawing::{Color, Image};

use crate::band::Band;

/// A command that sets whole pixels of the canvas.
#[derive(Clone, Copy)]
pub(crate) enum Pixels<'a> {
    Bitmap(i32, i32, &'a Image),
    One(i32, i32, Color),
    Line(&'a Point, &'a Point, Color),
}

impl Band {
    #[inline]
    pub(crate) fn paint_exact(&mut self, pixels: Pixels, viewport: &Viewport) {
        match pixels {
            Pixels::Bitmap(x, y, image) => self.bitmap(x.into(), y.into(), image, viewport),
            Pixels::One(x, y, color) => self.pixel(x.into(), y.into(), color, viewport),
            Pixels::Line(&from, &to, color) => {
                let columns = 0..viewport.canvas.0.into();
                let [first, last] =
                    [self.rows.start, self.rows.end - 1].map(|y| viewport.canvas_row(y));
                pixel_line((from, to), columns, first..last + 1, |x, y| {
                    self.pixel(x, y, color, viewport)
                });
            }
        }
    }

    #[inline]
    fn pixel(&mut self, x: i64, y: i64, color: Color, viewport: &Viewport) {
        let columns = viewport.columns(x..x + 1);
        for y in self.clip(viewport.rows(y..y + 1)) {
            for pixel in &mut self.row(y)[columns.clone()] {
                *pixel = over(color, Color::from_pixel(*pixel)).to_pixel();
            }
        }
    }

    fn bitmap(&mut self, left: i64, top: i64, image: &Image, viewport: &Viewport) {
        let width = image.width as usize;
        let columns = viewport.columns(left..left + width as i64);
        if columns.is_empty() {
            return;
        }
        for y in self.clip(viewport.rows(top..top + i64::from(image.height))) {
            let source = &image.pixels[(viewport.canvas_row(y) - top) as usize * width..][..width];
            let row = self.row(y);
            if viewport.canvas.0 == viewport.output.0 {
                let hidden = (columns.start as i64 - left) as usize;
                row[columns.clone()].copy_from_slice(&source[hidden..][..columns.len()]);
            } else {
                for (x, &pixel) in (left..).zip(source) {
                    row[viewport.columns(x..x + 1)].fill(pixel);
                }
            }
        }
    }
}
