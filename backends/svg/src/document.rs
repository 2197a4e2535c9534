//! One canvas as an SVG document.

use std::io::{Cursor, Read, Seek, Write};

use gfxc_codecs::EncodeError;
use gfxc_geometry::{Outliner, Viewport, Window, control_box, glyphs, whole_pixels};
use gfxc_ir::drawing::kurbo::{PathEl, Point, Rect, Vec2};
use gfxc_ir::drawing::{Color, Command};
use gfxc_ir::runtime::Control;
use gfxc_ir::work::Check;
use svg::Node;
use svg::node::element::Element;

use crate::body::Body;
use crate::images::Images;
use crate::merge::Run;
use crate::pixels::Pixels;
use crate::root;
use crate::shape::{Shape, Style};
use crate::stroke::Stroking;

/// librsvg refuses a million elements. Past this many, merging matters more than exact edges.
const MANY_ELEMENTS: usize = 250_000;
/// A stroke with more steps than this gains nothing from merging.
const MOST_STEPS_TO_MERGE: usize = 64;
/// A grid costs time for each of its pixels, so it takes a one-pixel fill for this many to earn one.
const PIXELS_PER_DOT: u32 = 256;

/// An SVG being drawn. Its elements wait in a spool, such as a temporary file.
pub struct Document<S> {
    viewport: Viewport,
    window: Window,
    control: Control,
    body: Body<S>,
    images: Images,
    // What is still to be written. At most one of these two holds anything.
    run: Run,
    pixels: Option<Pixels>,
    /// The one-pixel fills that were written as paths since the last grid.
    dots: u32,
}

impl<S: Read + Write + Seek> Document<S> {
    /// A transparent canvas. Whatever is in `spool` is written over.
    pub fn new(viewport: Viewport, spool: S, control: &Control) -> Self {
        let window = viewport.window();
        Self {
            viewport,
            window,
            control: control.clone(),
            body: Body::new(spool),
            images: Images::default(),
            run: Run::new(window.tolerance()),
            pixels: None,
            dots: 0,
        }
    }

    /// Adds commands. `Canvas` and `Output` commands are ignored.
    pub fn draw(&mut self, commands: &[Command], check: Check) -> Result<(), EncodeError> {
        commands.iter().try_for_each(|command| {
            check()?;
            self.add(command, check)
        })
    }

    #[inline]
    fn add(&mut self, command: &Command, check: Check) -> Result<(), EncodeError> {
        match *command {
            Command::Canvas { .. } | Command::Output { .. } => Ok(()),
            Command::Clear { color } => {
                self.body.clear();
                self.run.finish();
                (self.images, self.pixels, self.dots) = Default::default();
                self.push(root::cover(self.viewport, color), check)
            }
            Command::Fill { ref path, color } => self.fill(command, path.elements(), color, check),
            Command::Stroke { ref path, color, width, .. } => {
                self.stroke(command, path.elements(), (Style::Round(width), color), width, check)
            }
            Command::Segment { from, to, color, width } if from != to => {
                let path = [PathEl::MoveTo(from), PathEl::LineTo(to)];
                let paint = (Style::Butt(width), color);
                // A turtle takes millions of steps, and nearly all are as plain as this.
                if color.alpha == 255 && width >= 1.0 && self.window.holds([from, to], width) {
                    return self.merge(&path, paint, check);
                }
                self.stroke(command, &path, paint, width, check)
            }
            Command::Segment { .. } => Ok(()),
            Command::Text { ref text, transform, color } => {
                let mut shape = self.shape();
                for glyph in glyphs(text, transform, self.window) {
                    check()?;
                    if !control_box(glyph.elements()).is_some_and(|it| self.window.is_nearby(it)) {
                        return self.clipped(command, color, check);
                    }
                    shape.add_area(glyph.elements());
                }
                self.push(shape.finish(Style::Fill, color), check)
            }
            Command::Image { ref image, transform } => {
                let frame = Rect::new(0.0, 0.0, image.width.into(), image.height.into());
                let bounds = transform.transform_rect_bbox(frame);
                let fits = transform.as_coeffs().iter().all(|it| (*it as f32).is_finite());
                if !fits || image.pixels.is_empty() || self.window.hides(bounds) {
                    return Ok(());
                }
                self.flush(check)?;
                self.images.draw(image, transform, &mut self.body, check)
            }
            Command::Bitmap { .. } | Command::Pixel { .. } | Command::PixelLine { .. } => {
                let pixels = match &mut self.pixels {
                    Some(pixels) => pixels,
                    None => {
                        self.flush(check)?;
                        self.pixels.insert(Pixels::new(self.viewport.canvas, &self.control)?)
                    }
                };
                pixels.draw(command);
                Ok(())
            }
        }
    }

    /// The file for the picture so far, over a background if there is one. Drawing may go on.
    pub fn read(
        &mut self,
        background: Option<Color>,
        check: Check,
    ) -> Result<impl Read, EncodeError> {
        self.run.finish().into_iter().try_for_each(|run| self.body.push(run))?;
        let body = self
            .body
            .read_with(|body| self.pixels.iter().try_for_each(|it| it.write(body, check)))?;
        Ok(Cursor::new(root::start(self.viewport, background)).chain(body).chain(root::END))
    }

    fn stroke(
        &mut self,
        command: &Command,
        path: &[PathEl],
        (style, color): (Style, Color),
        width: f64,
        check: Check,
    ) -> Result<(), EncodeError> {
        match control_box(path).map(|bounds| bounds.inflate(width / 2.0, width / 2.0)) {
            Some(bounds) if width <= 0.0 || self.window.hides(bounds) => return Ok(()),
            Some(bounds) if self.window.is_nearby(bounds) => {}
            _ => return self.clipped(command, color, check),
        }
        let lengths: &[f64] = match command {
            Command::Stroke { dashes: Some(lengths), .. } => lengths,
            _ => &[],
        };
        let array = match Stroking::of(path, width, lengths, &self.window) {
            Stroking::Outlined => return self.clipped(command, color, check),
            Stroking::Solid if color.alpha == 255 && path.len() <= MOST_STEPS_TO_MERGE => {
                return self.merge(path, (style, color), check);
            }
            Stroking::Solid => None,
            Stroking::Dashed(lengths) => Some(lengths),
        };
        let mut shape = self.shape();
        shape.add_line(path);
        let mut element = shape.finish(style, color);
        if let (Some(element), Some(lengths)) = (&mut element, array) {
            element.assign("stroke-dasharray", lengths);
        }
        self.push(element, check)
    }

    #[inline(always)]
    fn merge(
        &mut self,
        path: &[PathEl],
        paint: (Style, Color),
        check: Check,
    ) -> Result<(), EncodeError> {
        if self.pixels.is_some() {
            self.flush(check)?;
        }
        let ended = self.run.add(path, paint, self.body.elements < MANY_ELEMENTS);
        Ok(ended.map_or(Ok(()), |run| self.body.push(run))?)
    }

    fn fill(
        &mut self,
        command: &Command,
        path: &[PathEl],
        color: Color,
        check: Check,
    ) -> Result<(), EncodeError> {
        let dot = whole_pixels(path, Vec2::new(1.0, 1.0))
            .filter(|(columns, rows)| columns.len() == 1 && rows.len() == 1)
            .filter(|_| self.viewport.scale().x.fract() == 0.0);
        if let Some((columns, rows)) = &dot {
            let (width, height) = self.viewport.canvas;
            if self.dots > width * height / PIXELS_PER_DOT {
                return self.add(&Command::Pixel { x: columns.start, y: rows.start, color }, check);
            }
            self.dots += 1;
        }
        match control_box(path) {
            Some(bounds) if self.window.hides(bounds) => Ok(()),
            Some(bounds) if self.window.is_nearby(bounds) => {
                let mut shape = self.shape();
                shape.add_area(path);
                let style = if dot.is_some() { Style::Crisp } else { Style::Fill };
                self.push(shape.finish(style, color), check)
            }
            _ => self.clipped(command, color, check),
        }
    }

    /// Writes a shape whose numbers no viewer could be trusted with as the polygons that it covers.
    #[cold]
    fn clipped(
        &mut self,
        command: &Command,
        color: Color,
        check: Check,
    ) -> Result<(), EncodeError> {
        let mut outliner =
            Outliner::new(self.window, Vec2::new(1.0, 1.0), self.control.charge(), check);
        let Some(outline) = outliner.outline(command)? else { return Ok(()) };
        let mut shape = self.shape();
        for polygon in outliner.finish().of(&outline) {
            check()?;
            let mut corners = polygon.iter().map(|&[x, y]| Point::new(x.into(), y.into()));
            let start = corners.next().map(PathEl::MoveTo);
            shape.add_area(&Vec::from_iter(start.into_iter().chain(corners.map(PathEl::LineTo))));
        }
        self.push(shape.finish(Style::Fill, color), check)
    }

    fn shape(&self) -> Shape {
        Shape::new(self.window.tolerance())
    }

    fn push(&mut self, element: Option<Element>, check: Check) -> Result<(), EncodeError> {
        self.flush(check)?;
        Ok(element.map_or(Ok(()), |element| self.body.push(element))?)
    }

    /// Writes what is waiting, so that the next element lies over it.
    fn flush(&mut self, check: Check) -> Result<(), EncodeError> {
        self.run.finish().into_iter().try_for_each(|run| self.body.push(run))?;
        let Some(pixels) = self.pixels.take() else { return Ok(()) };
        self.dots = 0;
        pixels.write(&mut self.body, check)
    }
}
