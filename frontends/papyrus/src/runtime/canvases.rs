//! The stack of canvases. The top one's pixels are the machine's surface and the next one's are its
//! backdrop, where the program reads and writes them directly.

use std::mem::replace;
use std::sync::Arc;

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::{Color, Command, Image, PictureName};
use gfxc_ir::runtime::{Charge, Fault, Machine, Stop, canvas_size};
use gfxc_ir::source::Span;

use super::grid::{self, Size};
use super::trace::{Stamp, Trace};
use crate::codes;

/// What a program may do with its canvases.
#[derive(Clone, Copy, Default)]
pub struct CanvasUsage {
    pub traces_pixels: bool,
    /// Whether it has a `put` or a `fill`. If not, a blank picture is intended.
    pub draws: bool,
    /// Whether it has a `sample_below`.
    pub reads_below: bool,
}

pub struct Canvases {
    stack: Vec<Canvas>,
    /// How many writes there have been, if pixels are traced.
    clock: Option<u32>,
    saved: Saved,
    usage: CanvasUsage,
}

/// What the pictures so far have shown.
enum Saved {
    Nothing,
    /// Each was wholly transparent. This is the warning for the first.
    Blank(Box<Diagnostic>),
    Visible,
}

struct Canvas {
    /// The pixels of the canvas two below, which wait here while this one is on the stack.
    covered: Option<Image>,
    /// For a subcanvas, its place on the canvas below.
    place: Option<(i32, i32)>,
    /// The call that made it.
    span: Span,
    /// Whether another canvas may have been drawn from this one, so that it needs no saving.
    is_source: bool,
    trace: Option<Box<Trace>>,
    charge: Charge,
}

impl Canvases {
    pub fn new(usage: CanvasUsage) -> Self {
        Self {
            stack: Vec::new(),
            clock: usage.traces_pixels.then_some(0),
            saved: Saved::Nothing,
            usage,
        }
    }

    /// A canvas's size within the limits, and the charge for its memory.
    fn reserve(&self, width: i32, height: i32, machine: &Machine) -> Result<(Size, Charge), Fault> {
        let size = Size::from(canvas_size(width.max(0).into(), height.max(0).into())?);
        let per_pixel = size_of::<u32>() + self.clock.map_or(0, |_| Trace::BYTES_PER_PIXEL);
        // The stack doubles as it grows, and its entries count even if they have no pixels.
        let entry = 2 * size_of::<Canvas>() + self.clock.map_or(0, |_| size_of::<Trace>());
        let mut charge = machine.control.charge();
        charge.set(size.area().saturating_mul(per_pixel).saturating_add(entry))?;
        Ok((size, charge))
    }

    fn push(
        &mut self,
        (width, height): (i32, i32),
        place: Option<(i32, i32)>,
        machine: &mut Machine,
    ) -> Result<(), Stop> {
        let (size, charge) = self.reserve(width, height, machine)?;
        let trace = self.clock.map(|_| Box::new(Trace::new(size)));
        self.push_image(Image::new(size.width, size.height), place, trace, charge, machine);
        Ok(())
    }

    fn push_image(
        &mut self,
        image: Image,
        place: Option<(i32, i32)>,
        trace: Option<Box<Trace>>,
        charge: Charge,
        machine: &mut Machine,
    ) {
        let covered = replace(&mut machine.backdrop, machine.surface.replace(image));
        let span = machine.span;
        self.stack.push(Canvas { covered, place, span, is_source: false, trace, charge });
    }

    fn pop(&mut self, machine: &mut Machine) -> Result<(Canvas, Image), Fault> {
        let mut canvas = self.stack.pop().ok_or_else(no_canvas)?;
        let below = replace(&mut machine.backdrop, canvas.covered.take());
        let image = replace(&mut machine.surface, below);
        Ok((canvas, image.ok_or_else(no_canvas)?))
    }

    fn top<'s>(
        &'s mut self,
        machine: &'s mut Machine,
    ) -> Result<(&'s mut Canvas, &'s mut Image), Fault> {
        self.stack.last_mut().zip(machine.surface.as_mut()).ok_or_else(no_canvas)
    }

    fn refuse_in_subcanvas(&self, function: &str) -> Result<(), Fault> {
        match self.stack.last() {
            Some(Canvas { place: Some(_), .. }) => Err(inside_subcanvas(function)),
            _ => Ok(()),
        }
    }

    /// The stamp for a write that is happening now.
    fn stamp(&mut self, machine: &Machine) -> Stamp {
        self.clock = self.clock.map(|time| time.saturating_add(1));
        Stamp { time: self.clock.unwrap_or_default(), span: machine.span }
    }

    pub fn create(&mut self, size: (i32, i32), machine: &mut Machine) -> Result<(), Stop> {
        self.refuse_in_subcanvas("create_canvas")?;
        self.push(size, None, machine)
    }

    pub fn load(&mut self, file: &str, machine: &mut Machine) -> Result<(), Stop> {
        self.refuse_in_subcanvas("load_canvas")?;
        let image = Arc::unwrap_or_clone(machine.host.load_image(file)?);
        let [width, height] =
            [image.width, image.height].map(|side| side.try_into().unwrap_or(i32::MAX));
        let (size, charge) = self.reserve(width, height, machine)?;
        let stamp = self.stamp(machine);
        let trace = self.clock.map(|_| Box::new(Trace::written_by(stamp, size)));
        self.push_image(image, None, trace, charge, machine);
        Ok(())
    }

    pub fn copy(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        self.refuse_in_subcanvas("copy_canvas")?;
        machine.control.check()?;
        let Size { width, height } = Size::of(self.top(machine)?.1);
        let (_, charge) = self.reserve(width as i32, height as i32, machine)?;
        let (canvas, image) = self.top(machine)?;
        canvas.is_source = true;
        let (image, trace) = (image.clone(), canvas.trace.clone());
        self.push_image(image, None, trace, charge, machine);
        Ok(())
    }

    pub fn save(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        self.refuse_in_subcanvas("save_canvas")?;
        let (canvas, image) = self.pop(machine)?;
        let Image { width, height, .. } = image;
        if image.pixels.is_empty() {
            let message = format!("a canvas of {width} x {height} can't be saved");
            let fault = Fault::new(codes::EMPTY_CANVAS, message);
            return Err(fault.with_label("a picture needs at least one pixel").into());
        }
        if let Some(below) = self.stack.last_mut() {
            below.is_source |= self.usage.reads_below;
        }
        self.note_saved(&image, machine.span);
        // Whoever takes the picture accounts for it from here on.
        drop(canvas.charge);
        machine.draw(Command::Canvas { width, height })?;
        match canvas.trace {
            Some(trace) => trace.replay(&image, machine)?,
            None => machine.draw(Command::Bitmap { x: 0, y: 0, image: Arc::new(image) })?,
        }
        machine.draw(Command::Output { name: PictureName::Unnamed })
    }

    fn note_saved(&mut self, image: &Image, span: Span) {
        let is_visible = |&pixel: &u32| Color::from_pixel(pixel).alpha != 0;
        match self.saved {
            Saved::Visible => {}
            _ if image.pixels.iter().any(is_visible) => self.saved = Saved::Visible,
            Saved::Nothing => self.saved = Saved::Blank(blank_picture(image, span).into()),
            Saved::Blank(_) => {}
        }
    }

    pub fn begin_subcanvas(
        &mut self,
        [x, y, w, h]: [i32; 4],
        machine: &mut Machine,
    ) -> Result<(), Stop> {
        self.top(machine)?;
        self.push((w, h), Some((x, y)), machine)
    }

    pub fn end_subcanvas(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        machine.control.check()?;
        let (inner, source) = self.pop(machine)?;
        let (outer, target) = self.top(machine)?;
        let place = inner.place.unwrap_or_default();
        for (from, to) in grid::overlap(Size::of(&source), Size::of(target), place) {
            let pixels = &source.pixels[from.clone()];
            grid::copy_visible(pixels, pixels, &mut target.pixels[to.clone()]);
            if let (Some(inner), Some(outer)) = (&inner.trace, &mut outer.trace) {
                grid::copy_visible(pixels, &inner.stamps[from], &mut outer.stamps[to]);
            }
        }
        Ok(())
    }

    pub fn resize(&mut self, width: i32, height: i32, machine: &mut Machine) -> Result<(), Stop> {
        self.top(machine)?;
        let (new, charge) = self.reserve(width, height, machine)?;
        let control = machine.control.clone();
        let (canvas, image) = self.top(machine)?;
        let old = Size::of(image);
        let pixels = grid::stretch(&image.pixels, old, new, &control)?;
        *image = Image { width: new.width, height: new.height, pixels };
        if let Some(trace) = &mut canvas.trace {
            trace.stretch(old, new, &control)?;
        }
        canvas.charge = charge;
        Ok(())
    }

    pub fn fill(&mut self, pixel: u32, machine: &mut Machine) -> Result<(), Stop> {
        machine.control.check()?;
        let stamp = self.stamp(machine);
        let (canvas, image) = self.top(machine)?;
        image.pixels.fill(pixel);
        if let Some(trace) = &mut canvas.trace {
            trace.fill(Color::from_pixel(pixel), stamp);
        }
        Ok(())
    }

    pub fn put(&mut self, x: i32, y: i32, pixel: u32, machine: &mut Machine) -> Result<(), Stop> {
        let stamp = self.stamp(machine);
        let (canvas, image) = self.top(machine)?;
        let Some(offset) = image.offset(x, y) else { return Ok(()) };
        image.pixels[offset] = pixel;
        if let Some(trace) = &mut canvas.trace {
            trace.stamps[offset] = stamp;
        }
        Ok(())
    }

    /// Warns of what made no picture, or no visible one.
    pub fn finish(&mut self, machine: &mut Machine) {
        let mut warned = rustc_hash::FxHashSet::default();
        let has_saved = !matches!(self.saved, Saved::Nothing);
        for canvas in self.stack.drain(..) {
            if !(canvas.is_source && has_saved) && warned.insert(canvas.span) {
                machine.host.warn(unsaved_canvas(canvas.span));
            }
        }
        if let Saved::Blank(warning) = replace(&mut self.saved, Saved::Nothing)
            && self.usage.draws
        {
            machine.host.warn(*warning);
        }
    }
}

pub fn no_canvas() -> Fault {
    Fault::new(codes::NO_CANVAS, "there is no canvas")
        .with_label("this needs a canvas")
        .with_help("call `create_canvas(w, h)` first; `save_canvas()` takes the canvas away")
}

pub fn inside_subcanvas(function: &str) -> Fault {
    Fault::new(codes::INSIDE_SUBCANVAS, format!("`{function}` can't be used inside a `subcanvas`"))
        .with_label("a subcanvas is still open here")
        .with_help("move it before or after the `subcanvas` block")
}

/// The warning for the canvas that is made at `span`.
pub fn unsaved_canvas(span: Span) -> Diagnostic {
    Diagnostic::new(codes::UNSAVED_CANVAS, span, "this canvas is never saved")
        .with_label("what is drawn on it makes no picture")
        .with_help("call `save_canvas();` when it is finished")
}

fn blank_picture(image: &Image, span: Span) -> Diagnostic {
    let warning = Diagnostic::new(codes::BLANK_PICTURE, span, "the picture is wholly transparent");
    if image.pixels.iter().any(|&pixel| pixel != 0) {
        return warning.with_label("everything on this canvas has an alpha of 0").with_help(
            "alpha comes last, and 255 is opaque: `#ff8800ff`, `rgba(255, 136, 0, 255)`",
        );
    }
    let (right, bottom) = (image.width - 1, image.height - 1);
    warning.with_label("nothing was drawn on this canvas").with_help(format!(
        "`put` draws from (0, 0) to ({right}, {bottom}), on the newest canvas that isn't saved yet"
    ))
}
