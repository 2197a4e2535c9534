//! One canvas as an SVG document.

mod compositing;
mod fills;
mod strokes;

use std::collections::BTreeSet;
use std::io::{Cursor, Read, Seek, Write};
use std::sync::Arc;

use gfxc_codecs::EncodeError;
use gfxc_geometry::{Page, Viewport, Window};
use gfxc_ir::drawing::kurbo::{Affine, Rect, Shape};
use gfxc_ir::drawing::{Clip, Color, Command, Compositing, FillRule, Gradient, Image};
use gfxc_ir::runtime::Control;
use gfxc_ir::work::Check;
use svg::Node;
use svg::node::element::{Group, Use};

use crate::body::Body;
use crate::definitions::{Numbers, is_writable, matrix};
use crate::groups::Groups;
use crate::merge::Run;
use crate::pixels::Pixels;
use crate::root::{self, Features};
use crate::{Limit, images};

type Done = Result<(), EncodeError>;

/// An SVG being drawn. Its elements wait in a spool, such as a temporary file.
pub struct Document<S> {
    viewport: Viewport,
    window: Window,
    page: Option<Page>,
    /// The clip that keeps everything out of the page's margins, if it has any.
    frame: Option<Arc<Clip>>,
    control: Control,
    body: Body<S>,
    /// What is still to be written. At most one of this and `state.pixels` holds anything.
    run: Run,
    state: State,
}

/// All that a `Clear` starts afresh, besides the markup.
#[derive(Default)]
struct State {
    groups: Groups,
    gradients: Numbers<Gradient>,
    clips: Numbers<Clip>,
    /// Crisp and smooth.
    images: [Numbers<Image>; 2],
    slabs: usize,
    pixels: Option<Pixels>,
    /// The one-pixel fills that were written as paths since the last grid.
    dots: u32,
    features: Features,
    limits: BTreeSet<Limit>,
}

impl<S: Read + Write + Seek> Document<S> {
    /// A transparent canvas. Whatever is in `spool` is written over.
    pub fn new(viewport: Viewport, spool: S, control: &Control) -> Self {
        let (window, body) = (viewport.window(), Body::new(spool));
        let (run, state) = (Run::new(window.tolerance()), State::default());
        let control = control.clone();
        Self { viewport, window, page: None, frame: None, control, body, run, state }
    }

    /// Puts a new canvas on a page, whose size the file then gives in millimetres.
    pub fn on_page(self, page: Page) -> Self {
        let (width, height) = self.viewport.canvas;
        let canvas = Rect::new(0.0, 0.0, width.into(), height.into()).to_path(0.0);
        let frame = page.has_margins().then(|| Clip::new(canvas, FillRule::NonZero, None));
        Self { page: Some(page), frame, ..self }
    }

    /// Adds commands. `Canvas` and `Output` commands are ignored.
    pub fn draw(&mut self, commands: &[Command], check: Check) -> Done {
        commands.iter().try_for_each(|command| {
            check()?;
            self.add(command, check)
        })
    }

    /// The limits of viewers that the picture so far goes past.
    pub fn limits(&self) -> impl Iterator<Item = Limit> {
        let counts = [
            (self.body.elements >= Limit::MOST_ELEMENTS).then_some(Limit::ManyElements),
            (self.body.references >= Limit::MOST_REFERENCES).then_some(Limit::ManyReferences),
        ];
        self.state.limits.iter().copied().chain(counts.into_iter().flatten())
    }

    /// The file for the picture so far, over a background if there is one. Drawing may go on.
    pub fn read(
        &mut self,
        background: Option<Color>,
        check: Check,
    ) -> Result<impl Read, EncodeError> {
        self.run.finish().into_iter().try_for_each(|run| self.body.push(run))?;
        let mut features = self.state.features;
        let body = self.body.read_with(|body| {
            if let Some(pixels) = &self.state.pixels {
                features.links |= pixels.write(body, check)?;
            }
            body.close_groups(self.state.groups.depth()).map_err(EncodeError::from)
        })?;
        let [start, end] =
            root::frame(self.viewport, self.page, background, features).map(Cursor::new);
        Ok(start.chain(body).chain(end))
    }

    #[inline]
    fn add(&mut self, command: &Command, check: Check) -> Done {
        match *command {
            Command::Canvas { .. } | Command::Output { .. } => {}
            Command::Clear { color } => {
                self.body.clear();
                self.run.finish();
                self.state = State::default();
                self.state.features.is_opaque = color.alpha == u8::MAX;
                root::cover(self.viewport, color)
                    .into_iter()
                    .try_for_each(|it| self.body.push(it))?;
            }
            Command::Segment { from, to, color, width } => {
                self.segment([from, to], color, width, check)?
            }
            Command::Fill { ref path, rule, .. } => self.fill(command, path, rule, check)?,
            Command::Stroke { ref path, ref style, .. } => {
                self.stroke(command, path, style, check)?
            }
            Command::Glyphs { ref run, .. } => {
                let outlines = self.window.glyphs(run).flatten().collect();
                self.area(command, &outlines, FillRule::NonZero, false, check)?;
            }
            Command::Image { ref image, transform, smooth, .. } => {
                self.image(command, image, transform, smooth, check)?;
            }
            Command::Bitmap { x, y, ref image } => self.pixels(check)?.bitmap(x, y, image),
            Command::Pixel { x, y, color } => self.pixels(check)?.pixel(x, y, color),
            Command::PixelLine { from, to, color } => self.pixels(check)?.line(from, to, color),
        }
        Ok(())
    }

    #[inline(never)]
    fn image(
        &mut self,
        command: &Command,
        image: &Arc<Image>,
        transform: Affine,
        smooth: bool,
        check: Check,
    ) -> Done {
        let opacity = command.compositing().opacity;
        if !(is_writable(transform) && opacity > 0.0 && self.may_show(command)) {
            return Ok(());
        }
        // Not every viewer lets an image inherit its smoothing, so each kind is defined apart.
        let (number, is_new) = self.state.images[usize::from(smooth)].get(image);
        let id = format!("{}{number}", if smooth { "image" } else { "pixels" });
        if is_new {
            self.body.set_defining(true)?;
            let mut group = Group::new().set("id", id.as_str());
            let enlarged = if smooth { None } else { images::enlarged(image) };
            if let Some((_, factor)) = enlarged {
                group = group.set("transform", format!("scale({})", 1.0 / f64::from(factor)));
            }
            self.body.open_group(group)?;
            let image = enlarged.as_ref().map_or(&**image, |(image, _)| image);
            let styled = |strip| if smooth { strip } else { images::crisp(strip) };
            images::embed(image, check, |strip| self.body.push(styled(strip)))?;
            self.body.close_groups(1)?;
            self.body.set_defining(false)?;
        }
        let mut element =
            Use::new().set("xlink:href", format!("#{id}")).set("transform", matrix(transform));
        if opacity < 1.0 {
            element.assign("opacity", opacity);
        }
        self.state.features.links = true;
        self.body.references += 1;
        self.write(command, element.into(), [], check)
    }

    /// The grid that takes whole pixels.
    #[inline]
    fn pixels(&mut self, check: Check) -> Result<&mut Pixels, EncodeError> {
        if self.state.pixels.is_none() {
            self.enter(Compositing::NORMAL, check)?;
            self.flush(check)?;
        }
        Ok(match &mut self.state.pixels {
            Some(pixels) => pixels,
            none => none.insert(Pixels::new(self.viewport.canvas, &self.control)?),
        })
    }

    fn may_show(&self, command: &Command) -> bool {
        command.bounds().is_some_and(|bounds| !self.window.hides(bounds))
    }

    /// Writes what is waiting, so that the next element lies over it.
    fn flush(&mut self, check: Check) -> Done {
        self.run.finish().into_iter().try_for_each(|run| self.body.push(run))?;
        if let Some(pixels) = self.state.pixels.take() {
            self.state.dots = 0;
            self.state.features.links |= pixels.write(&mut self.body, check)?;
        }
        Ok(())
    }
}
