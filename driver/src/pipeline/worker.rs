//! Hands each request of the pipeline to the renderers that it concerns.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use gfxc_codecs::EncodeError;
use gfxc_geometry::Viewport;
use gfxc_ir::drawing::Command;
use gfxc_ir::source::Span;

use super::RenderSettings;
use super::encoders::EncoderPool;
use super::progress::Progress;
use super::renderers::raster::RasterRenderer;
use super::renderers::{Context, Renderer};
use crate::output::{Backend, Destination, Format, info};

pub(super) enum Request {
    Canvas(Viewport),
    Draw(Vec<Command>),
    Still(Format, Destination),
    /// Starts a file that holds several pictures, and ends the one before.
    StartSequence(Format, Destination),
    Frame,
    /// Waits for the encoders.
    Drain,
    /// Ends the sequence, and waits for the encoders.
    Finish,
}

pub(super) struct RenderWorker {
    /// Each with the vector format that it makes, or with `None` if it makes all the others.
    renderers: Vec<(Option<Format>, Box<dyn Renderer>)>,
    context: Context,
    /// The format of the sequence under way.
    sequence: Option<Format>,
}

impl RenderWorker {
    /// A worker that can make `formats`, and PNG besides if there are previews.
    pub fn new(
        settings: RenderSettings,
        formats: &[Format],
        has_previews: bool,
        progress: &Arc<Progress>,
    ) -> Self {
        let encoders = EncoderPool::new(settings.jobs, progress.clone());
        let context = Context { settings, progress: progress.clone(), encoders };
        let mut renderers: Vec<(_, Box<dyn Renderer>)> = Vec::new();
        if has_previews || formats.iter().any(|format| !format.is_vector()) {
            renderers.push((None, Box::new(RasterRenderer::new(has_previews, &context))));
        }
        for &format in formats {
            if let Backend::Vector(new) = info(format).backend {
                renderers.push((Some(format), new(&context.settings)));
            }
        }
        Self { renderers, context, sequence: None }
    }

    /// Carries out a request, unless an earlier one has failed. Painted commands go to `spent`.
    pub fn handle(&mut self, request: Request, span: Span, spent: &Sender<Vec<Command>>) {
        let progress = self.context.progress.clone();
        let result = match request {
            _ if progress.is_abandoned() => Ok(()),
            Request::Finish => return self.end_sequence(),
            Request::Drain => return self.context.encoders.drain(),
            Request::Canvas(viewport) => self.with_all(|each, cx| each.start_canvas(viewport, cx)),
            _ if progress.result().is_err() => Ok(()),
            Request::Draw(commands) => {
                let draw = || self.with_all(|each, cx| each.draw(&commands, cx));
                let result = progress.time_painting(draw);
                let _ = spent.send(commands);
                result
            }
            Request::Still(format, to) => {
                self.with(format, |renderer, cx| renderer.write_still(format, to, span, cx))
            }
            Request::StartSequence(format, to) => {
                self.end_sequence();
                self.sequence = Some(format);
                self.with(format, |renderer, cx| renderer.start_sequence(format, to, cx))
            }
            Request::Frame => match self.sequence {
                Some(format) => self.with(format, |renderer, cx| renderer.add_frame(span, cx)),
                None => Ok(()),
            },
        };
        result.unwrap_or_else(|error| progress.fail(error, span));
    }

    fn end_sequence(&mut self) {
        self.sequence = None;
        self.renderers.iter_mut().for_each(|(_, each)| each.end_sequence(&mut self.context));
        self.context.encoders.restart();
    }

    fn with_all(
        &mut self,
        work: impl Fn(&mut dyn Renderer, &mut Context) -> Result<(), EncodeError>,
    ) -> Result<(), EncodeError> {
        self.renderers.iter_mut().try_for_each(|(_, each)| work(each.as_mut(), &mut self.context))
    }

    /// Does `work` with the renderer that makes `format`.
    fn with(
        &mut self,
        format: Format,
        work: impl FnOnce(&mut dyn Renderer, &mut Context) -> Result<(), EncodeError>,
    ) -> Result<(), EncodeError> {
        let key = Some(format).filter(|format| format.is_vector());
        let found = self.renderers.iter_mut().find(|(each, _)| *each == key);
        let (_, renderer) = found.ok_or_else(|| super::renderers::unsupported(format))?;
        work(renderer.as_mut(), &mut self.context)
    }
}
