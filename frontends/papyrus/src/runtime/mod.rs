//! The stack of canvases. The top one's pixels are the machine's surface, where the program reads
//! and writes them directly.

mod grid;
#[cfg(test)]
mod tests;
mod trace;

use std::sync::Arc;

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::{Color, Command, Image, PictureName};
use gfxc_ir::program::{HostFunction, HostId};
use gfxc_ir::runtime::{Charge, Fault, Machine, Runtime, Stop, Value, canvas_size};
use gfxc_ir::source::Span;

use crate::codes;
use grid::Size;
use trace::{Stamp, Trace};

gfxc_frontend::host_functions! {
    /// The host functions. Each takes ints and gives nothing.
    pub enum HostCall {
        CreateCanvas = HostFunction::new("create_canvas", None),
        SaveCanvas = HostFunction::new("save_canvas", None),
        BeginSubcanvas = HostFunction::new("begin_subcanvas", None),
        EndSubcanvas = HostFunction::new("end_subcanvas", None),
        Resize = HostFunction::new("resize", None),
        Fill = HostFunction::new("fill", None),
        /// `put`, when pixels are traced.
        TracedPut = HostFunction::new("traced_put", None),
    }
}

pub struct Canvases {
    stack: Vec<Canvas>,
    /// How many writes there have been, if pixels are traced.
    clock: Option<u32>,
}

struct Canvas {
    /// The pixels of the canvas below, which wait here while this one is on top.
    covered: Option<Image>,
    /// For a subcanvas, its place on the canvas below.
    place: Option<(i32, i32)>,
    /// The call that made it.
    span: Span,
    trace: Option<Box<Trace>>,
    charge: Charge,
}

impl Canvases {
    pub fn new(trace_pixels: bool) -> Self {
        Self { stack: Vec::new(), clock: trace_pixels.then_some(0) }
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
        let covered = machine.surface.replace(Image::new(size.width, size.height));
        let trace = self.clock.map(|_| Box::new(Trace::new(size)));
        self.stack.push(Canvas { covered, place, span: machine.span, trace, charge });
        Ok(())
    }

    fn pop(&mut self, machine: &mut Machine) -> Result<(Canvas, Image), Fault> {
        let mut canvas = self.stack.pop().ok_or_else(no_canvas)?;
        let image = std::mem::replace(&mut machine.surface, canvas.covered.take());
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

    fn create(&mut self, size: (i32, i32), machine: &mut Machine) -> Result<(), Stop> {
        self.refuse_in_subcanvas("create_canvas")?;
        self.push(size, None, machine)
    }

    fn save(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        self.refuse_in_subcanvas("save_canvas")?;
        let (canvas, image) = self.pop(machine)?;
        let Image { width, height, .. } = image;
        if image.pixels.is_empty() {
            let message = format!("a canvas of {width} x {height} can't be saved");
            let fault = Fault::new(codes::EMPTY_CANVAS, message);
            return Err(fault.with_label("a picture needs at least one pixel").into());
        }
        // Whoever takes the picture accounts for it from here on.
        drop(canvas.charge);
        machine.draw(Command::Canvas { width, height })?;
        match canvas.trace {
            Some(trace) => trace.replay(&image, machine)?,
            None => machine.draw(Command::Bitmap { x: 0, y: 0, image: Arc::new(image) })?,
        }
        machine.draw(Command::Output { name: PictureName::Unnamed })
    }

    fn begin_subcanvas(
        &mut self,
        [x, y, w, h]: [i32; 4],
        machine: &mut Machine,
    ) -> Result<(), Stop> {
        self.top(machine)?;
        self.push((w, h), Some((x, y)), machine)
    }

    fn end_subcanvas(&mut self, machine: &mut Machine) -> Result<(), Stop> {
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

    fn resize(&mut self, width: i32, height: i32, machine: &mut Machine) -> Result<(), Stop> {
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

    fn fill(&mut self, pixel: u32, machine: &mut Machine) -> Result<(), Stop> {
        machine.control.check()?;
        let stamp = self.stamp(machine);
        let (canvas, image) = self.top(machine)?;
        image.pixels.fill(pixel);
        if let Some(trace) = &mut canvas.trace {
            trace.fill(Color::from_pixel(pixel), stamp);
        }
        Ok(())
    }

    fn put(&mut self, x: i32, y: i32, pixel: u32, machine: &mut Machine) -> Result<(), Stop> {
        let stamp = self.stamp(machine);
        let (canvas, image) = self.top(machine)?;
        let Some(offset) = image.offset(x, y) else { return Ok(()) };
        image.pixels[offset] = pixel;
        if let Some(trace) = &mut canvas.trace {
            trace.stamps[offset] = stamp;
        }
        Ok(())
    }
}

impl Runtime for Canvases {
    fn call(
        &mut self,
        id: HostId,
        arguments: &[Value],
        machine: &mut Machine,
    ) -> Result<Value, Stop> {
        let ints @ [a, b, c, _] = std::array::from_fn(|at| match arguments.get(at) {
            Some(&Value::Int(value)) => value as i32,
            _ => 0,
        });
        match HostCall::of(id) {
            HostCall::CreateCanvas => self.create((a, b), machine),
            HostCall::SaveCanvas => self.save(machine),
            HostCall::BeginSubcanvas => self.begin_subcanvas(ints, machine),
            HostCall::EndSubcanvas => self.end_subcanvas(machine),
            HostCall::Resize => self.resize(a, b, machine),
            HostCall::Fill => self.fill(a.cast_unsigned(), machine),
            HostCall::TracedPut => self.put(a, b, c.cast_unsigned(), machine),
        }?;
        Ok(Value::Null)
    }

    fn finish(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        let mut warned = rustc_hash::FxHashSet::default();
        for canvas in self.stack.drain(..).filter(|canvas| warned.insert(canvas.span)) {
            machine.host.warn(unsaved_canvas(canvas.span));
        }
        Ok(())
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

/// The warning for the call of `create_canvas` at `span`.
pub fn unsaved_canvas(span: Span) -> Diagnostic {
    Diagnostic::new(codes::UNSAVED_CANVAS, span, "this canvas is never saved")
        .with_label("what is drawn on it makes no picture")
        .with_help("call `save_canvas();` when it is finished")
}
