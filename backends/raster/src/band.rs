//! The pixels of a horizontal band of the canvas.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8, i32x8, u32x8};
use gfxc_geometry::over;
use gfxc_ir::drawing::{Color, are_opaque};

use crate::STRIP;
use crate::blend::{Channels, Column};

/// Which of a band's stores holds its pixels.
#[derive(Clone, Copy)]
enum Form {
    /// Neither: they are all this colour.
    Uniform(Color),
    Exact,
    Deep,
}

#[derive(Clone)]
pub(crate) struct Band {
    pub(crate) width: usize,
    /// The rows of the output that it holds.
    pub(crate) rows: Range<usize>,
    form: Form,
    /// Row by row, as in an image. Premultiplying would lose the colour of a faint pixel.
    exact: Vec<u32>,
    /// Strip by strip, for blending. At most one of the two stores has any memory.
    deep: Vec<Column>,
}

impl Band {
    pub(crate) fn new(width: usize, rows: Range<usize>) -> Self {
        let form = Form::Uniform(Color::TRANSPARENT);
        Self { width, rows, form, exact: Vec::new(), deep: Vec::new() }
    }

    /// Those of `rows` that are in the band.
    #[inline]
    pub(crate) fn clip(&self, rows: Range<usize>) -> Range<usize> {
        rows.start.max(self.rows.start)..rows.end.min(self.rows.end)
    }

    pub(crate) fn clear(&mut self, color: Color) {
        self.form = Form::Uniform(color);
    }

    /// A row of 8-bit pixels. The band must have been [made exact](Self::make_exact).
    #[inline]
    pub(crate) fn row(&mut self, y: usize) -> &mut [u32] {
        &mut self.exact[(y - self.rows.start) * self.width..][..self.width]
    }

    /// The strip that holds a row. The band must have been [made deep](Self::make_deep).
    #[inline]
    pub(crate) fn strip(&mut self, y: usize) -> &mut [Column] {
        &mut self.deep[(y - self.rows.start) / STRIP * self.width..][..self.width]
    }

    #[inline]
    pub(crate) fn make_exact(&mut self, level: Level) {
        if !matches!(self.form, Form::Exact) {
            let mut pixels = std::mem::take(&mut self.exact);
            pixels.clear();
            self.write(level, None, &mut pixels);
            (self.form, self.exact, self.deep) = (Form::Exact, pixels, Vec::new());
        }
    }

    /// Rounds the band to 8 bits if it is deep, which halves its memory.
    pub(crate) fn make_shallow(&mut self, level: Level) {
        if matches!(self.form, Form::Deep) {
            self.make_exact(level);
        }
        self.deep = Vec::new();
    }

    #[inline]
    pub(crate) fn make_deep(&mut self) {
        if !matches!(self.form, Form::Deep) {
            self.deepen();
        }
    }

    #[cold]
    fn deepen(&mut self) {
        let color = if let Form::Uniform(color) = self.form { color } else { Color::TRANSPARENT };
        self.deep.clear();
        self.deep.resize(self.width * self.rows.len().div_ceil(STRIP), Column::of(color));
        let exact = std::mem::take(&mut self.exact);
        if let Form::Exact = std::mem::replace(&mut self.form, Form::Deep) {
            for (y, row) in self.rows.clone().zip(exact.chunks(self.width)) {
                for (column, &pixel) in self.strip(y).iter_mut().zip(row) {
                    column.set(y % STRIP, Color::from_pixel(pixel));
                }
            }
        }
    }

    /// Appends its pixels to an image's, over a background if there is one.
    pub(crate) fn write(&self, level: Level, background: Option<Color>, pixels: &mut Vec<u32>) {
        let grounded = |color| background.map_or(color, |ground| over(color, ground)).to_pixel();
        match self.form {
            Form::Uniform(color) => {
                pixels.resize(pixels.len() + self.width * self.rows.len(), grounded(color));
            }
            Form::Exact if background.is_none() || are_opaque(&self.exact) => {
                pixels.extend_from_slice(&self.exact);
            }
            Form::Exact => {
                pixels.extend(self.exact.iter().map(|&it| grounded(Color::from_pixel(it))))
            }
            Form::Deep => {
                let ground = Column::of(background.unwrap_or_default());
                let stride = self.width.next_multiple_of(STRIP);
                let mut rows = vec![[0; STRIP]; stride];
                for (strip, top) in
                    self.deep.chunks(self.width).zip(self.rows.clone().step_by(STRIP))
                {
                    dispatch!(level, simd => round_strip(simd, strip, &ground, &mut rows));
                    for row in rows.as_flattened().chunks(stride).take(self.rows.end - top) {
                        pixels.extend_from_slice(&row[..self.width]);
                    }
                }
            }
        }
    }
}

/// Rounds a strip to rows of image pixels, each padded to whole squares.
#[inline(always)]
fn round_strip<S: Simd>(simd: S, strip: &[Column], ground: &Column, rows: &mut [[u32; STRIP]]) {
    let (ground, squares) = (ground.load(simd), strip.len().div_ceil(STRIP));
    for (index, columns) in strip.chunks(STRIP).enumerate() {
        let mut square = [u32x8::splat(simd, 0); STRIP];
        for (pixels, column) in square.iter_mut().zip(columns) {
            *pixels = match column.opaque_pixels(simd) {
                Some(opaque) => opaque,
                None => round(column.load(simd), ground),
            };
        }
        // Three perfect shuffles transpose the square.
        let square = shuffle(shuffle(shuffle(square)));
        for (row, pixels) in square.into_iter().enumerate() {
            pixels.store_array(&mut rows[row * squares + index]);
        }
    }
}

#[inline(always)]
fn shuffle<S: Simd>([a, b, c, d, e, f, g, h]: [u32x8<S>; STRIP]) -> [u32x8<S>; STRIP] {
    let ((a, e), (b, f), (c, g), (d, h)) =
        (a.interleave(e), b.interleave(f), c.interleave(g), d.interleave(h));
    [a, e, b, f, c, g, d, h]
}

/// Image pixels for channels over a background.
#[inline(always)]
fn round<S: Simd>(channels: Channels<S>, ground: Channels<S>) -> u32x8<S> {
    let splat = |value: f32| f32x8::splat(channels[3].simd, value);
    let through = splat(1.0) - channels[3];
    let alpha = channels[3] + ground[3] * through;
    let is_visible = alpha.simd_ge(0.5 / 255.0);
    let scale = is_visible.select(splat(255.0) / alpha, splat(0.0));
    let mut pixels = (alpha * 255.0 + 0.5).to_int::<i32x8<S>>();
    for index in (0..3).rev() {
        let channel = (channels[index] + ground[index] * through) * scale + 0.5;
        pixels = (pixels << 8) | channel.min(255.0).to_int::<i32x8<S>>();
    }
    pixels.cast_unsigned()
}
