//! Parts of pictures, and what changes from one frame to the next.

use std::ops::Range;

use gfxc_ir::drawing::{Color, Image};

/// A rectangle of an image that isn't empty.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    pub(crate) columns: Range<usize>,
    pub(crate) rows: Range<usize>,
}

impl Region {
    pub(crate) fn whole(image: &Image) -> Self {
        Self { columns: 0..image.width as usize, rows: 0..image.height as usize }
    }

    /// A rectangle outside which two images of one size are the same.
    pub(crate) fn changed(before: &Image, after: &Image) -> Self {
        let whole = Self::whole(after);
        let changes = whole.rows.clone().filter_map(|y| {
            let (old, new) = (whole.row(before, y), whole.row(after, y));
            if old == new {
                return None;
            }
            let first = old.iter().zip(new).position(|(old, new)| old != new)?;
            let last = old.iter().zip(new).rposition(|(old, new)| old != new)?;
            Some(Self { columns: first..last + 1, rows: y..y + 1 })
        });
        changes
            .reduce(|all, Self { columns, rows }| Self {
                columns: all.columns.start.min(columns.start)..all.columns.end.max(columns.end),
                rows: all.rows.start..rows.end,
            })
            .unwrap_or(Self { columns: 0..1, rows: 0..1 })
    }

    /// The region's part of a row of the image.
    pub(crate) fn row<'a>(&self, image: &'a Image, y: usize) -> &'a [u32] {
        &image.pixels[y * image.width as usize..][self.columns.clone()]
    }

    pub(crate) fn pixels<'a>(&'a self, image: &'a Image) -> impl Iterator<Item = u32> + 'a {
        self.rows.clone().flat_map(|y| self.row(image, y)).copied()
    }
}

/// An image cut or padded at its right and bottom to another size.
pub fn place(image: Image, (width, height): (u32, u32), padding: Color) -> Image {
    if (image.width, image.height) == (width, height) {
        return image;
    }
    let mut pixels = vec![padding.to_pixel(); width as usize * height as usize];
    let shared = width.min(image.width) as usize;
    let rows = image.pixels.chunks(image.width as usize);
    for (target, source) in pixels.chunks_mut(width as usize).zip(rows) {
        target[..shared].copy_from_slice(&source[..shared]);
    }
    Image { width, height, pixels }
}
