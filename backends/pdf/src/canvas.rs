//! One canvas, as parts of compressed content.

use std::io::{Read, Seek, SeekFrom, Write};
use std::sync::Arc;

use gfxc_geometry::{Dashes, Viewport};
use gfxc_ir::drawing::kurbo::{Affine, PathEl, Rect, Shape};
use gfxc_ir::drawing::{BlendMode, Cap, Color, Command, FillRule, GlyphRun, Paint, StrokeStyle};
use gfxc_ir::runtime::{Charge, Control};
use gfxc_ir::work::Check;
use rustc_hash::FxHashSet;

use crate::content::{Role, Stream, is_writable};
use crate::file::deflate;
use crate::gradient::uniform_alpha;
use crate::pixels::Pixels;
use crate::resources::{Resource, Transparency};
use crate::shape::Shapes;
use crate::{Fonts, Result, text};

/// A picture being drawn. Its content waits in a spool, such as a temporary file.
pub struct Canvas<S> {
    viewport: Viewport,
    control: Control,
    spool: S,
    pub(crate) parts: Vec<Arc<Part>>,
    /// The content since the last part.
    stream: Stream,
    /// What lies on top of `stream`.
    pixels: Option<Pixels>,
    /// For the resources of `parts`.
    memory: Charge,
    /// The addresses of the images that `memory` counts.
    images: FxHashSet<usize>,
    pub(crate) has_blend_modes: bool,
    has_add: bool,
}

/// A stretch of content that depends on no other.
pub(crate) struct Part {
    start: u64,
    length: usize,
    pub(crate) resources: Vec<Resource>,
}

impl<S: Read + Write + Seek> Canvas<S> {
    /// A transparent canvas. Whatever is in `spool` is written over.
    pub fn new(viewport: Viewport, spool: S, control: &Control) -> Self {
        Self {
            viewport,
            control: control.clone(),
            spool,
            parts: Vec::new(),
            stream: Stream::new(viewport.window().tolerance()),
            pixels: None,
            memory: control.charge(),
            images: FxHashSet::default(),
            has_blend_modes: false,
            has_add: false,
        }
    }

    /// Its size.
    pub fn viewport(&self) -> Viewport {
        self.viewport
    }

    /// Whether `screen` stands for the blend mode `add`, which PDF lacks.
    pub fn approximates_add(&self) -> bool {
        self.has_add
    }

    /// Adds commands. `Canvas` and `Output` commands are ignored.
    pub fn draw(&mut self, commands: &[Command], fonts: &mut Fonts, check: Check) -> Result {
        let control = self.control.clone();
        let shapes = Shapes { window: self.viewport.window(), control: &control, check };
        for command in commands {
            check()?;
            self.add(command, fonts, &shapes)?;
            if self.stream.is_full() {
                self.end_part()?;
            }
        }
        self.count_images()
    }

    /// Moves all that has been drawn into `parts`.
    pub(crate) fn flush(&mut self) -> Result {
        self.paint_pixels();
        self.end_part()
    }

    /// The compressed content of a part.
    pub(crate) fn read(&mut self, part: &Part) -> Result<Vec<u8>> {
        let mut data = vec![0; part.length];
        self.spool.seek(SeekFrom::Start(part.start))?;
        self.spool.read_exact(&mut data)?;
        Ok(data)
    }

    pub(crate) fn bounds(&self) -> Rect {
        let (width, height) = self.viewport.canvas;
        Rect::new(0.0, 0.0, width.into(), height.into())
    }

    fn add(&mut self, command: &Command, fonts: &mut Fonts, shapes: &Shapes) -> Result {
        if command.bounds().is_none_or(|bounds| shapes.window.hides(bounds)) {
            return Ok(());
        }
        match *command {
            Command::Canvas { .. } | Command::Output { .. } => Ok(()),
            Command::Clear { color } => self.clear(color, shapes),
            Command::Fill { ref path, rule, .. } => {
                self.fill(command, &shapes.area(path.elements())?, rule, shapes)
            }
            Command::Stroke { ref path, ref style, .. } => {
                self.stroke(command, path.elements(), style, shapes)
            }
            Command::Segment { from, to, width, .. } => {
                let style = StrokeStyle { cap: Cap::Butt, ..StrokeStyle::new(width) };
                self.stroke(command, &[PathEl::MoveTo(from), PathEl::LineTo(to)], &style, shapes)
            }
            Command::Glyphs { ref run, .. } => self.text(command, run, fonts, shapes),
            Command::Image { ref image, transform, smooth, .. } => {
                if is_writable(transform) && self.composite(command, 1.0, shapes)? {
                    self.stream.image(image.clone(), transform, smooth);
                }
                Ok(())
            }
            Command::Bitmap { .. } | Command::Pixel { .. } | Command::PixelLine { .. } => {
                if self.pixels.is_none() {
                    self.stream.set_clip(None, shapes)?;
                    self.pixels = Some(Pixels::new(self.viewport.canvas, &self.control)?);
                }
                self.pixels.iter_mut().for_each(|pixels| pixels.paint(command));
                Ok(())
            }
        }
    }

    fn clear(&mut self, color: Color, shapes: &Shapes) -> Result {
        self.parts.clear();
        self.images.clear();
        self.memory.set(0)?;
        self.stream = Stream::new(shapes.window.tolerance());
        (self.pixels, self.has_blend_modes, self.has_add) = (None, false, false);
        let cover: Vec<_> = self.bounds().path_elements(0.0).collect();
        self.fill(&Command::Clear { color }, &cover, FillRule::NonZero, shapes)
    }

    fn fill(
        &mut self,
        command: &Command,
        path: &[PathEl],
        rule: FillRule,
        shapes: &Shapes,
    ) -> Result {
        if path.is_empty() {
            return Ok(());
        }
        self.paint(command, Role::Fill, shapes, |stream| stream.fill(path, rule))
    }

    fn stroke(
        &mut self,
        command: &Command,
        path: &[PathEl],
        style: &StrokeStyle,
        shapes: &Shapes,
    ) -> Result {
        // A width of 0 would ask for the thinnest line that the device can draw.
        if !(style.width as f32).is_normal() || style.width < 0.0 {
            return self.fill(command, &shapes.outline(command)?, FillRule::NonZero, shapes);
        }
        let dashes = Dashes::new(style, &shapes.window);
        if !shapes.can_stroke(path, style, dashes.as_ref()) {
            return self.fill(command, &shapes.outline(command)?, FillRule::NonZero, shapes);
        }
        let dashes =
            dashes.map(|it| (it.lengths().map(|it| it as f32).collect(), it.offset() as f32));
        self.paint(command, Role::Stroke, shapes, |stream| {
            stream.set_pen(style, dashes);
            stream.stroke(path);
        })
    }

    fn text(
        &mut self,
        command: &Command,
        run: &GlyphRun,
        fonts: &mut Fonts,
        shapes: &Shapes,
    ) -> Result {
        let (text, outlines) = text::encode(run, fonts, &shapes.window);
        self.fill(command, &shapes.area(outlines.elements())?, FillRule::NonZero, shapes)?;
        if text.is_empty() {
            return Ok(());
        }
        self.paint(command, Role::Fill, shapes, |stream| text.show(stream))
    }

    /// Runs `draw` with a command's paint and compositing, unless they leave no mark.
    fn paint(
        &mut self,
        command: &Command,
        role: Role,
        shapes: &Shapes,
        draw: impl FnOnce(&mut Stream),
    ) -> Result {
        match command.paint() {
            Some(Paint::Color(color)) => {
                if self.composite(command, color.channels()[3], shapes)? {
                    self.stream.set_color(role, color);
                    draw(&mut self.stream);
                }
            }
            Some(Paint::Gradient(gradient))
                if gradient.to_unit().is_some_and(|it| is_writable(it.inverse())) =>
            {
                let alpha = uniform_alpha(&gradient);
                if self.composite(command, alpha.unwrap_or(1.0), shapes)? {
                    self.stream.set_pattern(role, &gradient);
                    match command.bounds().filter(|_| alpha.is_none()) {
                        Some(bounds) => {
                            let bounds = bounds.intersect(self.bounds()).inflate(1.0, 1.0).expand();
                            self.stream.masked(&gradient, bounds, draw);
                        }
                        None => draw(&mut self.stream),
                    }
                }
            }
            Some(Paint::Gradient(_)) | None => {}
        }
        Ok(())
    }

    /// Sets a command's clip, opacity and blend mode. Gives `false` if it would leave no mark.
    fn composite(&mut self, command: &Command, alpha: f32, shapes: &Shapes) -> Result<bool> {
        let compositing = command.compositing();
        let transparency = Transparency::new(alpha * compositing.opacity, compositing.blend);
        if transparency.alpha() == 0.0 {
            return Ok(false);
        }
        self.paint_pixels();
        self.has_blend_modes |= compositing.blend != BlendMode::Normal;
        self.has_add |= compositing.blend == BlendMode::Add;
        self.stream.set_clip(compositing.clip.as_ref(), shapes)?;
        self.stream.set_transparency(transparency);
        Ok(true)
    }

    fn paint_pixels(&mut self) {
        if let Some(pixels) = self.pixels.take() {
            self.stream.set_transparency(Transparency::OPAQUE);
            self.stream.image(pixels.into_image(), Affine::IDENTITY, false);
        }
    }

    /// Charges for the images that `stream` keeps alive.
    fn count_images(&mut self) -> Result {
        for resource in &self.stream.resources.list {
            if let Resource::Image { image, .. } = resource
                && self.images.insert(Arc::as_ptr(image).addr())
            {
                self.memory.set(self.memory.bytes() + image.bytes())?;
            }
        }
        Ok(())
    }

    fn end_part(&mut self) -> Result {
        self.count_images()?;
        let fresh = Stream::new(self.viewport.window().tolerance());
        let (content, resources) = std::mem::replace(&mut self.stream, fresh).finish();
        if content.is_empty() {
            return Ok(());
        }
        let held: usize = resources.iter().map(Resource::bytes).sum();
        self.memory.set(self.memory.bytes() + size_of::<Part>() + held)?;
        let start = self.parts.last().map_or(0, |last| last.start + last.length as u64);
        let data = deflate(&content)?;
        self.spool.seek(SeekFrom::Start(start))?;
        self.spool.write_all(&data)?;
        self.parts.push(Arc::new(Part { start, length: data.len(), resources }));
        Ok(())
    }
}
