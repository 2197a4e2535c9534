//! Whole pixels, gathered into one image.

use std::sync::Arc;

use gfxc_geometry::{over, pixel_line};
use gfxc_ir::drawing::{Color, Command, Image};
use gfxc_ir::runtime::{Charge, Control, Fault};

/// The pixels that have been painted since the last shape, on a grid the size of the canvas.
pub(crate) struct Pixels {
    grid: Image,
    _memory: Charge,
}

impl Pixels {
    pub(crate) fn new((width, height): (u32, u32), control: &Control) -> Result<Self, Fault> {
        let mut memory = control.charge();
        memory.set(width as usize * height as usize * size_of::<u32>())?;
        Ok(Self { grid: Image::new(width, height), _memory: memory })
    }

    /// Paints a command, if it is one of those for whole pixels.
    pub(crate) fn paint(&mut self, command: &Command) {
        match *command {
            Command::Pixel { x, y, color } => self.blend(x, y, color),
            Command::PixelLine { from, to, color } => {
                let (columns, rows) = (0..self.grid.width.into(), 0..self.grid.height.into());
                pixel_line((from, to), columns, rows, |x, y| self.blend(x as i32, y as i32, color));
            }
            Command::Bitmap { x, y, ref image } => {
                let places = (0..image.height as i32).flat_map(|row| {
                    let columns = 0..image.width as i32;
                    columns.map(move |column| (x.saturating_add(column), y.saturating_add(row)))
                });
                for ((x, y), &pixel) in places.zip(&image.pixels) {
                    if let Some(offset) = self.grid.offset(x, y) {
                        self.grid.pixels[offset] = pixel;
                    }
                }
            }
            _ => {}
        }
    }

    pub(crate) fn into_image(self) -> Arc<Image> {
        Arc::new(self.grid)
    }

    fn blend(&mut self, x: i32, y: i32, color: Color) {
        if let Some(offset) = self.grid.offset(x, y) {
            let under = Color::from_pixel(self.grid.pixels[offset]);
            self.grid.pixels[offset] = over(color, under).to_pixel();
        }
    }
}
