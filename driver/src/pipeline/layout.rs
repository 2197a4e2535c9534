//! Where a canvas lies in the output: at what scale, and on what page.

use gfxc_geometry::{INCH, Page, Viewport};
use gfxc_ir::drawing::kurbo::Size;
use gfxc_ir::drawing::{Color, Image, MAX_PIXELS, MAX_SIDE};
use gfxc_ir::failure::Failure;

use super::RenderSettings;
use crate::Paper;

/// CSS's pixel.
const SCREEN_DPI: u16 = 96;
const PRINT_DPI: u16 = 300;

impl RenderSettings {
    /// A canvas and its size in the output, unless one of them is past the limits.
    pub fn viewport(&self, canvas @ (width, height): (u32, u32)) -> Option<Viewport> {
        let scale = match self.paper {
            Some(paper) => self.fit(paper, canvas).scale().x / INCH * self.usable_dpi(paper),
            None => self.scale.max(f64::from(self.least_side) / f64::from(width.max(height))),
        };
        Viewport::new(width, height, scale)
    }

    /// The pixels that a page has to the left of a picture, and above it.
    pub fn inset(&self, picture: (u32, u32)) -> (u32, u32) {
        let (width, height) = self.page_pixels(picture);
        ((width - picture.0) / 2, (height - picture.1) / 2)
    }

    /// The dots per inch that a file of pixels records.
    pub(super) fn resolution(&self) -> Option<u16> {
        self.dpi.or(self.paper.map(|_| PRINT_DPI))
    }

    /// The page of a vector format.
    pub(super) fn page(&self, Viewport { canvas, output }: Viewport) -> Page {
        let Some(paper) = self.paper else {
            let pixel = INCH / f64::from(self.dpi.unwrap_or(SCREEN_DPI));
            return Page::filled(Size::new(output.0.into(), output.1.into()) * pixel, canvas);
        };
        self.fit(paper, canvas)
    }

    /// The size in pixels of a picture with its page.
    pub(crate) fn page_pixels(&self, picture: (u32, u32)) -> (u32, u32) {
        let Some(paper) = self.paper else { return picture };
        let size = (paper.size_for(picture) / INCH * self.usable_dpi(paper)).round();
        (picture.0.max(size.width as u32), picture.1.max(size.height as u32))
    }

    /// A picture in the middle of its page.
    pub(super) fn mount(&self, picture: &Image, background: Color) -> Image {
        let size = (picture.width, picture.height);
        let ((width, height), (left, top)) = (self.page_pixels(size), self.inset(size));
        let mut pixels = vec![background.to_pixel(); width as usize * height as usize];
        let rows = pixels.chunks_mut(width as usize).skip(top as usize);
        for (row, source) in rows.zip(picture.pixels.chunks(picture.width as usize)) {
            row[left as usize..][..source.len()].copy_from_slice(source);
        }
        Image { width, height, pixels }
    }

    /// Fails if the settings for the page contradict each other, or need too many pixels.
    pub(crate) fn check_page(&self, is_vector: bool) -> Result<(), Failure> {
        if self.dpi == Some(0) {
            return Err(Failure::new("`--dpi` must be above 0"));
        }
        let Some(paper) = self.paper else { return Ok(()) };
        let (size, margin) = (paper.size_for((1, 1)), self.margin);
        let described = format!("paper of {} x {} mm", size.width as f32, size.height as f32);
        let usable = self.usable_dpi(paper);
        if self.scale != 1.0 {
            Err(Failure::new("`--paper` and `--scale` both set the size")
                .with_help("on paper, `--dpi` sets the number of pixels"))
        } else if !(0.0..size.min_side() / 2.0).contains(&margin) {
            let widest = (size.min_side() / 2.0) as f32;
            let message = format!("a margin of {} mm doesn't fit on {described}", margin as f32);
            Err(Failure::new(message).with_help(format!(
                "give `--margin` 0, or a length under {widest}mm in mm, cm, in or pt"
            )))
        } else if let Some(dpi) = self.resolution().filter(|&it| !is_vector && usable < it.into()) {
            let limits = format!("{MAX_SIDE} pixels a side and 2^28 in all");
            Err(Failure::new(format!("{described} at {dpi} dpi is beyond the limit of {limits}"))
                .with_help(format!("choose `--dpi {usable}` or less, or write a PDF or an SVG")))
        } else {
            Ok(())
        }
    }

    fn fit(&self, paper: Paper, canvas: (u32, u32)) -> Page {
        Page::fitted(paper.size_for(canvas), self.margin, canvas)
    }

    /// The resolution, held to the limits of a canvas. To vectors it means only their precision.
    fn usable_dpi(&self, paper: Paper) -> f64 {
        let inches = paper.size_for((1, 1)) / INCH;
        // Each side may be rounded up.
        let most_pixels = (MAX_PIXELS - 2 * u64::from(MAX_SIDE)) as f64;
        let most =
            (f64::from(MAX_SIDE) / inches.max_side()).min((most_pixels / inches.area()).sqrt());
        most.floor().min(self.dpi.unwrap_or(PRINT_DPI).into())
    }
}
