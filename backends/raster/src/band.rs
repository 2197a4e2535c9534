//! A horizontal strip of the canvas, and the crisp commands on it.

use std::ops::Range;

use gfxc_geometry::{Viewport, over, pixel_line};
use gfxc_ir::drawing::{Color, Command, Image};

use crate::blend::{blend_span, premultiply};

/// The rows in a band. Changing it may change the last bit of some pixels.
pub(crate) const BAND_HEIGHT: usize = 64;

/// How a band keeps its colours. Premultiplying loses the colour of faint pixels, so it waits for
/// the first smooth shape.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// It is all one colour, which premultiplying wouldn't change.
    Blank,
    Exact,
    Premultiplied,
}

pub(crate) struct Band<'a> {
    pub(crate) pixels: &'a mut [u32],
    pub(crate) form: &'a mut Form,
    pub(crate) width: usize,
    /// The rows of the output that it holds.
    pub(crate) rows: Range<usize>,
}

impl Band<'_> {
    /// Those of `rows` that are in the band.
    #[inline]
    pub(crate) fn clip(&self, rows: Range<usize>) -> Range<usize> {
        rows.start.max(self.rows.start)..rows.end.min(self.rows.end)
    }

    #[inline]
    pub(crate) fn row(&mut self, y: usize) -> &mut [u32] {
        &mut self.pixels[(y - self.rows.start) * self.width..][..self.width]
    }

    #[inline]
    pub(crate) fn premultiply(&mut self) {
        if std::mem::replace(self.form, Form::Premultiplied) == Form::Exact {
            self.pixels.iter_mut().for_each(|pixel| *pixel = premultiply(*pixel));
        }
    }

    pub(crate) fn paint_crisp(&mut self, command: &Command, viewport: &Viewport) {
        if *self.form == Form::Blank {
            *self.form = Form::Exact;
        }
        match *command {
            Command::Clear { color } => {
                let pixel = color.to_pixel();
                self.pixels.fill(pixel);
                *self.form = if premultiply(pixel) == pixel { Form::Blank } else { Form::Exact };
            }
            Command::Bitmap { x, y, ref image } => self.bitmap(x.into(), y.into(), image, viewport),
            Command::Pixel { x, y, color } => self.pixel(x.into(), y.into(), color, viewport),
            Command::PixelLine { from, to, color } => {
                let columns = 0..viewport.canvas.0.into();
                let [first, last] =
                    [self.rows.start, self.rows.end - 1].map(|y| viewport.canvas_row(y));
                pixel_line((from, to), columns, first..last + 1, |x, y| {
                    self.pixel(x, y, color, viewport)
                });
            }
            _ => {}
        }
    }

    #[inline]
    fn pixel(&mut self, x: i64, y: i64, color: Color, viewport: &Viewport) {
        let (columns, premultiplied) =
            (viewport.columns(x..x + 1), *self.form == Form::Premultiplied);
        for y in self.clip(viewport.rows(y..y + 1)) {
            let pixels = &mut self.row(y)[columns.clone()];
            if premultiplied {
                blend_span(premultiply(color.to_pixel()), pixels);
            } else {
                pixels
                    .iter_mut()
                    .for_each(|it| *it = over(color, Color::from_pixel(*it)).to_pixel());
            }
        }
    }

    fn bitmap(&mut self, left: i64, top: i64, image: &Image, viewport: &Viewport) {
        let (width, premultiplied) = (image.width as usize, *self.form == Form::Premultiplied);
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
            if premultiplied {
                row[columns.clone()].iter_mut().for_each(|pixel| *pixel = premultiply(*pixel));
            }
        }
    }
}
