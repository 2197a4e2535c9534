//! Hands each request of the pipeline to the renderers that it concerns.

use std::collections::BTreeMap;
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
use super::renderers::{Context, Renderer, unsupported};
use crate::output::{Backend, Destination, Format, Slot, info};

pub(super) enum Request {
    Canvas(Viewport),
    Draw(Vec<Command>),
    Still(Format, Destination),
    /// Starts a file that holds several pictures, and ends the one that had its slot.
    StartSequence(Slot, Format, Destination),
    Frame(Slot),
    /// Waits for the encoders.
    Drain,
    /// Ends the sequences, and waits for the encoders.
    Finish,
}

/// Each with the vector format that it makes, or with `None` if it makes all the others.
type Renderers = Vec<(Option<Format>, Box<dyn Renderer>)>;

pub(super) struct RenderWorker {
    renderers: Renderers,
    context: Context,
    /// The format of each sequence under way.
    sequences: BTreeMap<Slot, Format>,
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
        let mut renderers = Renderers::new();
        if has_previews || formats.iter().any(|format| !format.is_vector()) {
            renderers.push((None, Box::new(RasterRenderer::new(has_previews, &context))));
        }
        for &format in formats {
            if let Backend::Vector(new) = info(format).backend {
                renderers.push((Some(format), new(&context.settings)));
            }
        }
        Self { renderers, context, sequences: BTreeMap::new() }
    }

    /// Carries out a request, unless an earlier one has failed. Painted commands go to `spent`.
    pub fn handle(&mut self, request: Request, span: Span, spent: &Sender<Vec<Command>>) {
        let progress = self.context.progress.clone();
        let result = match request {
            _ if progress.is_abandoned() => Ok(()),
            Request::Finish => return self.finish(),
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
            Request::StartSequence(slot, format, to) => {
                self.end_sequence(slot);
                self.sequences.insert(slot, format);
                self.with(format, |renderer, cx| renderer.start_sequence(slot, format, to, cx))
            }
            Request::Frame(slot) => match self.sequences.get(&slot) {
                Some(&format) => {
                    self.with(format, |renderer, cx| renderer.add_frame(slot, span, cx))
                }
                None => Ok(()),
            },
        };
        result.unwrap_or_else(|error| progress.fail(error, span));
    }

    fn finish(&mut self) {
        while let Some(&slot) = self.sequences.keys().next() {
            self.end_sequence(slot);
        }
        self.context.encoders.restart();
    }

    fn end_sequence(&mut self, slot: Slot) {
        if let Some(format) = self.sequences.remove(&slot)
            && let Some(renderer) = find(&mut self.renderers, format)
        {
            renderer.end_sequence(slot, &mut self.context);
        }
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
        let renderer = find(&mut self.renderers, format).ok_or_else(|| unsupported(format))?;
        work(renderer, &mut self.context)
    }
}

fn find(renderers: &mut Renderers, format: Format) -> Option<&mut dyn Renderer> {
    let key = Some(format).filter(|format| format.is_vector());
    let (_, renderer) = renderers.iter_mut().find(|(each, _)| *each == key)?;
    Some(renderer.as_mut())
}
