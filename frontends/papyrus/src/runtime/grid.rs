//! Copying and stretching rows of cells, be they pixels or what is known about them.

use std::ops::Range;

use gfxc_ir::drawing::{Color, Image};
use gfxc_ir::runtime::{Control, Stop};

#[derive(Clone, Copy)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    pub fn of(image: &Image) -> Self {
        Self { width: image.width, height: image.height }
    }

    pub fn area(self) -> usize {
        self.width as usize * self.height as usize
    }
}

impl From<(u32, u32)> for Size {
    fn from((width, height): (u32, u32)) -> Self {
        Self { width, height }
    }
}

/// For each row where `source`, placed at (`x`, `y`), covers `target`: the cells of both.
pub fn overlap(
    source: Size,
    target: Size,
    (x, y): (i32, i32),
) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
    let (x, y) = (i64::from(x), i64::from(y));
    let clip = |start: i64, length: u32, limit: u32| {
        start.max(0)..(start + i64::from(length)).min(limit.into())
    };
    let columns = clip(x, source.width, target.width);
    let rows = if columns.is_empty() { 0..0 } else { clip(y, source.height, target.height) };
    let cells =
        move |offset: i64| (offset + columns.start) as usize..(offset + columns.end) as usize;
    rows.map(move |row| {
        (cells((row - y) * i64::from(source.width) - x), cells(row * i64::from(target.width)))
    })
}

/// Copies the cells whose pixel has any alpha.
pub fn copy_visible<T: Copy>(pixels: &[u32], source: &[T], target: &mut [T]) {
    for ((&pixel, &from), to) in pixels.iter().zip(source).zip(target) {
        *to = if Color::from_pixel(pixel).alpha == 0 { *to } else { from };
    }
}

/// Gives each new cell the old one under its centre.
pub fn stretch<T: Copy + Default>(
    cells: &[T],
    old: Size,
    new: Size,
    control: &Control,
) -> Result<Vec<T>, Stop> {
    if cells.is_empty() {
        return Ok(vec![T::default(); new.area()]);
    }
    let sources = |old: u32, new: u32| {
        let (old, new) = (old as usize, new as usize);
        (0..new).map(move |position| (2 * position + 1) * old / (2 * new))
    };
    let columns: Vec<_> = sources(old.width, new.width).collect();
    let mut stretched = Vec::with_capacity(new.area());
    for row in sources(old.height, new.height) {
        control.check()?;
        let row = &cells[row * old.width as usize..];
        stretched.extend(columns.iter().map(|&column| row[column]));
    }
    Ok(stretched)
}
