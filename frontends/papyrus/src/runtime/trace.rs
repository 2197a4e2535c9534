//! Who wrote each pixel last, and when, so that a canvas can be drawn again in that order.

use std::sync::Arc;

use gfxc_ir::drawing::{Color, Command, Image};
use gfxc_ir::runtime::{Control, Machine, Stop};
use gfxc_ir::source::Span;

use super::grid::{self, Size};

/// Runs are kept short enough that a picture has about this many, so that it appears smoothly.
const FEWEST_RUNS: usize = 2048;

/// One `put`, `fill` or `load_canvas`. The default is for a pixel that nothing has written.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Stamp {
    pub time: u32,
    pub span: Span,
}

#[derive(Clone)]
pub struct Trace {
    /// One for each pixel.
    pub stamps: Vec<Stamp>,
    /// The last `fill` of this very canvas.
    background: Option<(Color, Stamp)>,
}

impl Trace {
    /// A stamp, and a key to sort it by.
    pub const BYTES_PER_PIXEL: usize = size_of::<Stamp>() + size_of::<(u32, u32)>();

    pub fn new(size: Size) -> Self {
        Self::written_by(Stamp::default(), size)
    }

    pub fn written_by(stamp: Stamp, size: Size) -> Self {
        Self { stamps: vec![stamp; size.area()], background: None }
    }

    pub fn fill(&mut self, color: Color, stamp: Stamp) {
        self.stamps.fill(stamp);
        self.background = Some((color, stamp)).filter(|_| !self.stamps.is_empty());
    }

    pub fn stretch(&mut self, old: Size, new: Size, control: &Control) -> Result<(), Stop> {
        self.stamps = grid::stretch(&self.stamps, old, new, control)?;
        self.background = self.background.filter(|_| !self.stamps.is_empty());
        Ok(())
    }

    /// Draws `image` on a new canvas: the background, then the other pixels from oldest to newest.
    pub fn replay(&self, image: &Image, machine: &mut Machine) -> Result<(), Stop> {
        if let Some((color, stamp)) = self.background {
            machine.host.draw(Command::Clear { color }, stamp.span)?;
        }
        let background = self.background.unwrap_or_default();
        let mut order: Vec<_> = (image.pixels.iter().zip(&self.stamps).zip(0..))
            .filter(|&((&pixel, &stamp), _)| (Color::from_pixel(pixel), stamp) != background)
            .map(|((_, stamp), offset): (_, u32)| (stamp.time, offset))
            .collect();
        order.sort_unstable();
        let longest = order.len().div_ceil(FEWEST_RUNS);
        let mut rest = &order[..];
        while let Some(&(_, start)) = rest.first() {
            machine.control.check()?;
            let (x, y) = (start % image.width, start / image.width);
            let across = self.run(rest, 1, longest.min((image.width - x) as usize));
            let down = if across > 1 { 1 } else { self.run(rest, image.width, longest) };
            let (run, later) = rest.split_at(across * down);
            let pixels = run.iter().map(|&(_, offset)| image.pixels[offset as usize]).collect();
            let image = Arc::new(Image { width: across as u32, height: down as u32, pixels });
            let command = Command::Bitmap { x: x as i32, y: y as i32, image };
            machine.host.draw(command, self.stamps[start as usize].span)?;
            rest = later;
        }
        Ok(())
    }

    /// How many of the first pixels in `order` are `stride` apart and from one piece of source.
    fn run(&self, order: &[(u32, u32)], stride: u32, longest: usize) -> usize {
        let span = |offset: u32| self.stamps[offset as usize].span;
        let follows = |&[(_, a), (_, b)]: &[_; 2]| b == a + stride && span(a) == span(b);
        1 + order.array_windows().take(longest - 1).take_while(|pair| follows(pair)).count()
    }
}
